using System.Numerics;
using System.Runtime.CompilerServices;
using static System.Numerics.Vector;
using static Unextendibility.LinearAlgebra.Simd;

namespace Unextendibility.LinearAlgebra;

/// <summary>Eigenvalues and chosen eigenvectors of a dense Hermitian matrix A. No bound relies on their accuracy.</summary>
internal interface IEigensolver
{
    /// <summary>In no order.</summary>
    double[] Values { get; }

    /// <summary>About how far an eigenvalue may be off.</summary>
    double Error { get; }

    /// <summary>One for matrices like this. A rough one works in single precision.</summary>
    static IEigensolver For(Arena arena, in Mat like, bool rough) =>
        rough
            ? new HermitianEigen<float>(arena, like.Rows, like.IsComplex)
            : new HermitianEigen<double>(arena, like.Rows, like.IsComplex);

    /// <summary>With threads given, the rows go in two shares. The result does not depend on how many threads there are.</summary>
    void Decompose(in Mat a, int? threads = null);

    /// <summary>Column j of the result ← the eigenvector number chosen[j], times a function of its eigenvalue.</summary>
    void Vectors(int[] chosen, Func<double, double> scale, in Mat result);
}

/// <summary>Reflections I − uu† bring A to tridiagonal form, and a diagonal matrix of phases makes that real.</summary>
/// <typeparam name="T">The precision: double, or float for twice as many entries in a SIMD vector.</typeparam>
internal sealed unsafe class HermitianEigen<T> : IEigensolver
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // Fewer rows than this take less time than handing half of them to another thread.
    private const int LeastSharedRows = 128;

    // After the rows of A, each of which is replaced by the u of its step, come a row of zeros and these for work.
    private const int SpareRows = 4;
    private readonly T* planes;
    private readonly int size,
        stride;
    private readonly bool complex;
    private readonly Tridiagonal<T> tridiagonal;
    private readonly Complex[] phases;

    public HermitianEigen(Arena arena, int size, bool complex)
    {
        (this.size, this.complex, tridiagonal, phases) = (size, complex, new(size), new Complex[size]);
        // Whole vectors, and an odd number of them, so that the rows fall into different cache sets.
        stride = ((size + Vector<T>.Count - 1) / Vector<T>.Count | 1) * Vector<T>.Count;
        planes = Allocate(arena, 2L * (size + SpareRows) * stride);
    }

    public double[] Values => tridiagonal.Diagonal;

    public double Error => 4 * Math.Sqrt(size) * Tridiagonal<T>.Epsilon * Values.Max(Math.Abs);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Decompose(in Mat a, int? threads = null)
    {
        for (int i = 0; i < size; i++)
        {
            var row = Row(i);
            for (int c = i & -Vector<T>.Count; c < size; c++)
                row[c] = a[i, c];
        }

        phases[0] = 1;
        // Step i − 1 still has to subtract uw† + wu†. Each row gets that in the pass that multiplies it by the next u.
        Line zero = Row(size),
            u = zero,
            w = Cleared(Row(size + 1)),
            next = Row(size + 2);
        for (int i = 0; i < size; i++)
        {
            var row = Row(i);
            Update(i, u, w, zero, next);
            Reflect(i);
            if (threads is null || size - i < LeastSharedRows)
                UpdateRows(i + 1, 1, u, w, row, Cleared(next));
            else
                ShareRows(i + 1, threads.Value, u, w, row, Cleared(next));
            Add(next, -RealDot(row, next) / 2, row);
            (u, w, next) = (row, next, w);
        }

        tridiagonal.Diagonalise();
    }

    public void Vectors(int[] chosen, Func<double, double> scale, in Mat result)
    {
        using var scratch = new Arena();
        int width = 4 * Vector<T>.Count;
        Line strip = new(Allocate(scratch, size * width), Allocate(scratch, size * width));
        var target = result;
        for (int first = 0; first < chosen.Length; first += width)
        {
            double[] scales = [.. chosen.Skip(first).Take(width).Select(i => scale(Values[i]))];
            // From exact zeros the tails of the eigenvectors would decay into subnormal numbers, which are slow.
            new Span<T>(strip.Re, size * width).Fill(T.CreateTruncating(Math.Pow(Tridiagonal<T>.Epsilon, 2)));
            for (int j = 0; j < scales.Length; j++)
                strip.Re[chosen[first + j] * width + j] = T.One;
            tridiagonal.Rotate((Quartet<T>*)strip.Re);
            Unreflect((Quartet<T>*)strip.Re, (Quartet<T>*)strip.Im);
            for (int i = 0; i < size; i++)
            for (int j = 0; j < scales.Length; j++)
                target[i, first + j] = strip[i * width + j] * scales[j];
        }
    }

    private static T* Allocate(Arena arena, long count) => (T*)arena.Doubles(count * sizeof(T) / sizeof(double) + 1);

    private Line Row(int i) => new(planes + (long)i * stride, planes + (long)(size + SpareRows + i) * stride);

    private Line Cleared(Line row, int? count = null)
    {
        new Span<T>(row.Re, count ?? stride).Clear();
        new Span<T>(row.Im, count ?? stride).Clear();
        return row;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double RealDot(Line a, Line b)
    {
        Vector<T> sum = default;
        for (int c = 0; c < stride; c += Vector<T>.Count)
            sum += Fma(Load(a.Re + c), Load(b.Re + c), Load(a.Im + c) * Load(b.Im + c));
        return double.CreateTruncating(Sum(sum));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(Line target, double scale, Line other)
    {
        Vector<T> factor = new(T.CreateTruncating(scale));
        for (int c = 0; c < stride; c += Vector<T>.Count)
        {
            Fma(factor, Load(other.Re + c), Load(target.Re + c)).Store(target.Re + c);
            Fma(factor, Load(other.Im + c), Load(target.Im + c)).Store(target.Im + c);
        }
    }

    // Replaces row i by the u that reflects the column below the diagonal onto its first entry.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Reflect(int i)
    {
        var row = Row(i);
        tridiagonal.Diagonal[i] = row[i].Real;
        Cleared(row, i + 1);
        // In double, since the square of a small float would be 0.
        double square = 0;
        for (int c = i + 1; c < size; c++)
            square += row[c].Real * row[c].Real + row[c].Imaginary * row[c].Imaginary;
        double length = tridiagonal.Beside[i] = Math.Sqrt(square);
        if (i + 1 == size)
            return;
        var lead = Complex.Conjugate(row[i + 1]);
        var phase = lead.Magnitude > 0 ? lead / lead.Magnitude : 1;
        phases[i + 1] = -phase * phases[i];
        double scale = length > 0 ? 1 / Math.Sqrt(length) / Math.Sqrt(length + lead.Magnitude) : 0;
        for (int c = i + 2; c < size; c++)
            row[c] = Complex.Conjugate(row[c]) * scale;
        row[i + 1] = phase * ((lead.Magnitude + length) * scale);
    }

    private void ShareRows(int first, int threads, Line u, Line w, Line v, Line p)
    {
        var other = Cleared(Row(size + 3));
        Threads.For(2, threads, share => UpdateRows(first + (first + share) % 2, 2, u, w, v, share == 0 ? p : other));
        Add(p, 1, other);
    }

    private void UpdateRows(int first, int step, Line u, Line w, Line v, Line p)
    {
        for (int r = first; r < size; r += step)
            Update(r, u, w, v, p);
    }

    // Row r of A loses uw† + wu†, and then p gains its share of A·v. Only the upper triangle is kept up to date, from the
    // SIMD vector that holds the diagonal. So each later entry of the row also stands for its mirror image.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Update(int r, Line u, Line w, Line v, Line p)
    {
        var a = Row(r);
        int lanes = Vector<T>.Count,
            start = r & -lanes,
            end = size;
        Vector<T> ur = new(-u.Re[r]),
            wr = new(-w.Re[r]),
            vr = default,
            sumRe = default;
        if (!complex)
        {
            for (int c = start; c < end; c += lanes, vr = new(v.Re[r]))
            {
                var x = Fma(ur, Load(w.Re + c), Fma(wr, Load(u.Re + c), Load(a.Re + c)));
                x.Store(a.Re + c);
                sumRe = Fma(x, Load(v.Re + c), sumRe);
                Fma(x, vr, Load(p.Re + c)).Store(p.Re + c);
            }

            p.Re[r] += Sum(sumRe);
            return;
        }

        Vector<T> ui = new(-u.Im[r]),
            wi = new(-w.Im[r]),
            vi = default,
            sumIm = default;
        for (int c = start; c < end; c += lanes, vr = new(v.Re[r]), vi = new(v.Im[r]))
        {
            Vector<T> re = Load(w.Re + c),
                im = Load(w.Im + c),
                x = Fma(ur, re, Fma(ui, im, Load(a.Re + c))),
                y = Fma(ui, re, Fma(-ur, im, Load(a.Im + c)));
            (re, im) = (Load(u.Re + c), Load(u.Im + c));
            x = Fma(wr, re, Fma(wi, im, x));
            y = Fma(wi, re, Fma(-wr, im, y));
            x.Store(a.Re + c);
            y.Store(a.Im + c);
            (re, im) = (Load(v.Re + c), Load(v.Im + c));
            sumRe += Fma(-y, im, x * re);
            sumIm += Fma(y, re, x * im);
            Fma(x, vr, Fma(y, vi, Load(p.Re + c))).Store(p.Re + c);
            Fma(x, vi, Fma(-y, vr, Load(p.Im + c))).Store(p.Im + c);
        }

        p.Re[r] += Sum(sumRe);
        p.Im[r] += Sum(sumIm);
    }

    // Carries a strip of eigenvectors of the real tridiagonal matrix back to A. The strip stays in the cache meanwhile.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Unreflect(Quartet<T>* re, Quartet<T>* im)
    {
        int n = size;
        for (int r = 0; r < n; r++)
        {
            im[r] = re[r].Times(new(T.CreateTruncating(phases[r].Imaginary)));
            re[r] = re[r].Times(new(T.CreateTruncating(phases[r].Real)));
        }

        for (int i = n - 2; i >= 0; i--)
        {
            var u = Row(i);
            Quartet<T> x = default,
                y = default;
            if (!complex)
            {
                for (int r = i + 1; r < n; r++)
                    x = x.Plus(new(u.Re[r]), re[r]);
                for (int r = i + 1; r < n; r++)
                    re[r] = re[r].Plus(new(-u.Re[r]), x);
                continue;
            }

            for (int r = i + 1; r < n; r++)
            {
                Vector<T> ur = new(u.Re[r]),
                    ui = new(u.Im[r]);
                x = x.Plus(ur, re[r]).Plus(ui, im[r]);
                y = y.Plus(ur, im[r]).Plus(-ui, re[r]);
            }

            for (int r = i + 1; r < n; r++)
            {
                Vector<T> ur = new(-u.Re[r]),
                    ui = new(u.Im[r]);
                re[r] = re[r].Plus(ur, x).Plus(ui, y);
                im[r] = im[r].Plus(ur, y).Plus(-ui, x);
            }
        }
    }

    /// <summary>Adjacent entries, in a real and an imaginary plane. For a real matrix the second stays 0.</summary>
    private readonly struct Line(T* re, T* im)
    {
        public readonly T* Re = re;
        public readonly T* Im = im;

        public Complex this[int at]
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            get => new(double.CreateTruncating(Re[at]), double.CreateTruncating(Im[at]));
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            set => (Re[at], Im[at]) = (T.CreateTruncating(value.Real), T.CreateTruncating(value.Imaginary));
        }
    }
}
