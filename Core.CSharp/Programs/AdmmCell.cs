using Unextendibility.LinearAlgebra;
using Unextendibility.Solver;

namespace Unextendibility.Programs;

/// <summary>The matrix V that <see cref="Admm"/> keeps for one map T, with its negative part V₋, where V = V₊ + V₋.</summary>
internal sealed class AdmmCell(Arena arena, SparseConstraint image, Mat v, Mat step, bool rough = true)
{
    private readonly Mat negative = arena.Matrix(image.Size, image.Size, v.IsComplex);
    private IEigensolver eigen = IEigensolver.For(arena, v, rough);

    public int Size => image.Size;

    /// <summary>Whether it finds eigenvectors in single precision.</summary>
    public bool IsRough => eigen is HermitianEigen<float>;

    /// <summary>Changes to double precision. The next call must be <see cref="Project"/>.</summary>
    public void Refine() => eigen = IEigensolver.For(arena, v, rough: false);

    public double Square(int sign) => Chosen(sign).Sum(i => eigen.Values[i] * eigen.Values[i]);

    public Mat NewFactor(int sign, Arena memory) => memory.Matrix(Size, Math.Max(1, Chosen(sign).Length), v.IsComplex);

    /// <summary>An F with F·F† = scale·V₊, or −scale·V₋ for the sign −1.</summary>
    public void Root(int sign, double scale, in Mat factor) =>
        eigen.Vectors(Chosen(sign), value => Math.Sqrt(scale * Math.Abs(value)), factor);

    /// <summary>Finds V₋ from whichever part has fewer eigenvectors. With threads given, the work goes in two shares.</summary>
    public void Project(int? threads = null)
    {
        eigen.Decompose(v, threads);
        int sign = 2 * Chosen(-1).Length <= Size ? -1 : 1;
        int[] chosen = Chosen(sign);
        using var memory = new Arena();
        Mat[] grams = threads is null ? [negative] : [negative, memory.Matrix(Size, Size, v.IsComplex)];
        Threads.For(grams.Length, threads ?? 1, share =>
        {
            using var scratch = new Arena();
            int[] own = chosen[(chosen.Length * share / grams.Length)..(chosen.Length * (share + 1) / grams.Length)];
            var factor = scratch.Matrix(Size, Math.Max(1, own.Length), v.IsComplex);
            eigen.Vectors(own, value => Math.Sqrt(Math.Abs(value)), factor);
            Gemm.Multiply(factor, scratch.Adjoint(factor), grams[share], Form.Hermitian);
        });
        foreach (var gram in grams.AsSpan(1))
            negative.SetSum(1, negative, 1, gram);
        negative.SetSum(-1, negative, sign > 0 ? 1 : 0, v);
    }

    public void ScaleNegative(double scale)
    {
        v.SetSum(1, v, scale - 1, negative);
        negative.Set(negative, scale);
        foreach (int i in Chosen(-1))
            eigen.Values[i] *= scale;
    }

    /// <summary>x += scale·T*(V₊ − V₋).</summary>
    public void AddPull(double scale, double[] x)
    {
        step.SetSum(1, v, -2, negative);
        image.AddAdjoint(step, scale, x, null!);
    }

    public void AddNegative(double scale, double[] x) => image.AddAdjoint(negative, scale, x, null!);

    public void SetStep(double[] x)
    {
        image.Apply(x, 1, step, null!);
        step.SetSum(1, step, -1, v);
        step.SetSum(1, step, 1, negative);
    }

    /// <summary>A cell of the same map, to decompose some other T(X).</summary>
    public AdmmCell Alike(Arena memory) => new(memory, image, memory.Matrix(Size, Size, v.IsComplex), default, IsRough);

    /// <summary>V ← T(X).</summary>
    public void Decompose(double[] x) => eigen.Decompose(Image(x, v));

    /// <summary>A number just below every eigenvalue of T(X). It is not proved.</summary>
    public double Least(double[] x)
    {
        using var scratch = new Arena();
        var other = IEigensolver.For(scratch, v, IsRough);
        other.Decompose(Image(x, scratch.Matrix(Size, Size, v.IsComplex)));
        return other.Values.Min() - other.Error;
    }

    /// <summary>An F with F·F† = T(X) + shift·I, or null if that is not positive definite.</summary>
    public Mat? Factor(double[] x, double shift, Arena memory)
    {
        var shifted = Image(x, memory.Matrix(Size, Size, v.IsComplex));
        shifted.AddIdentity(shift);
        return Cholesky.TryFactor(shifted) ? memory.Adjoint(shifted) : null;
    }

    private int[] Chosen(int sign) => [.. Enumerable.Range(0, Size).Where(i => sign * eigen.Values[i] > 0)];

    private Mat Image(double[] x, Mat result)
    {
        image.Apply(x, 1, result, null!);
        return result;
    }
}
