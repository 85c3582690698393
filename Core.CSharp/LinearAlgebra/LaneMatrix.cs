using System.Runtime.CompilerServices;

namespace Unextendibility.LinearAlgebra;

/// <summary>A complex number in each SIMD lane.</summary>
internal struct LaneComplex<T>(T re, T im)
    where T : unmanaged, ILanes<T>
{
    public T Re = re;
    public T Im = im;
}

/// <summary>
/// A square complex matrix in each SIMD lane, by rows. An odd size is padded with zeros. Lanes never mix, so a NaN in one
/// harms no other.
/// </summary>
internal readonly unsafe struct LaneMatrix<T>
    where T : unmanaged, ILanes<T>
{
    public readonly int Size;
    public readonly int Stride;
    private readonly LaneComplex<T>* entries;

    public LaneMatrix(Arena arena, int size)
    {
        (Size, Stride) = (size, size + size % 2);
        entries = (LaneComplex<T>*)arena.Doubles(2L * T.Count * Length);
    }

    private int Length => Stride * Stride;

    public ref LaneComplex<T> this[long i, long j]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref entries[i * Stride + j];
    }

    /// <summary>(re, im) += conj(a)·b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddProduct(in LaneComplex<T> a, in LaneComplex<T> b, ref T re, ref T im)
    {
        re = T.Fma(a.Im, b.Im, T.Fma(a.Re, b.Re, re));
        im = T.Fms(a.Im, b.Re, T.Fma(a.Re, b.Im, im));
    }

    public void Clear() => Planes.Clear((double*)entries, 2L * T.Count * Length);

    /// <summary>Makes one lane's matrix a multiple of I.</summary>
    public void SetIdentity(int lane, double scale)
    {
        double* own = (double*)entries + lane;
        for (long at = 0; at < 2 * Length; at++)
            own[at * T.Count] = 0;
        for (long i = 0; i < Size; i++)
            own[2 * i * (Stride + 1) * T.Count] = scale;
    }

    public void CopyTo(int lane, in Mat target)
    {
        for (int i = 0; i < Size; i++)
        for (int j = 0; j < Size; j++)
        {
            double* entry = (double*)(entries + i * Stride + j) + lane;
            target[i, j] = new(entry[0], entry[T.Count]);
        }
    }

    /// <summary>this ← a, in the lanes where the test is positive.</summary>
    public void SetWhere(T test, in LaneMatrix<T> a)
    {
        T* own = (T*)entries,
            other = (T*)a.entries;
        for (long at = 0, end = 2 * Length; at < end; at++)
            own[at] = T.IfPositive(test, other[at], own[at]);
    }

    /// <summary>this ← a + β·b.</summary>
    public void SetSum(in LaneMatrix<T> a, T beta, in LaneMatrix<T> b)
    {
        T* own = (T*)entries,
            first = (T*)a.entries,
            second = (T*)b.entries;
        for (long at = 0, end = 2 * Length; at < end; at++)
            own[at] = T.Fma(beta, second[at], first[at]);
    }

    /// <summary>this ← a†.</summary>
    public void SetAdjoint(LaneMatrix<T> a)
    {
        for (long i = 0; i < Stride; i++)
        for (long j = 0; j < Stride; j++)
            this[i, j] = new(a[j, i].Re, default(T) - a[j, i].Im);
    }

    /// <summary>this ← shift·I − (this + this†)/2.</summary>
    public void NegateHermitianPart(T shift)
    {
        T half = T.Broadcast(-0.5);
        for (long i = 0; i < Size; i++)
        {
            this[i, i] = new(shift - this[i, i].Re, default);
            for (long j = 0; j < i; j++)
            {
                T re = half * (this[i, j].Re + this[j, i].Re),
                    im = half * (this[i, j].Im - this[j, i].Im);
                this[i, j] = new(re, im);
                this[j, i] = new(re, default(T) - im);
            }
        }
    }

    public T Trace()
    {
        T sum = default;
        for (long i = 0; i < Size; i++)
            sum += this[i, i].Re;
        return sum;
    }

    /// <summary>Re tr(this†·other).</summary>
    public T Dot(in LaneMatrix<T> other)
    {
        T re = default,
            im = default;
        for (long at = 0, end = Length; at < end; at++)
        {
            re = T.Fma(entries[at].Re, other.entries[at].Re, re);
            im = T.Fma(entries[at].Im, other.entries[at].Im, im);
        }

        return re + im;
    }

    /// <summary>this ← a†·b, in tiles of 2×2. The form may say which factors are triangular, and that this is Hermitian.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetProduct(in LaneMatrix<T> a, in LaneMatrix<T> b, Form form = Form.General)
    {
        long stride = Stride;
        bool hermitian = (form & Form.Hermitian) != 0;
        for (long i = 0; i < stride; i += 2)
        for (long j = hermitian ? i : 0; j < stride; j += 2)
        {
            long from = Math.Max((form & Form.LowerA) != 0 ? i : 0, (form & Form.LowerB) != 0 ? j : 0),
                to = Math.Min((form & Form.UpperA) != 0 ? i + 2 : Size, (form & Form.UpperB) != 0 ? j + 2 : Size);
            Tile(
                a.entries + from * stride + i,
                b.entries + from * stride + j,
                entries + i * stride + j,
                to - from,
                stride
            );
        }

        for (long i = 0; hermitian && i < stride; i++)
        {
            this[i, i].Im = default;
            for (long j = 0; j < i; j++)
                this[i, j] = new(this[j, i].Re, default(T) - this[j, i].Im);
        }
    }

    /// <summary>
    /// The U with U†U = a + β·b, into the upper triangle. Returns 1 in the lanes where that is positive definite, and
    /// otherwise 0.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T SetCholesky(in LaneMatrix<T> a, T beta, in LaneMatrix<T> b)
    {
        long stride = Stride;
        T one = T.Broadcast(1),
            positive = one;
        for (long i = 0; i < Size; i++)
        {
            LaneComplex<T>* row = entries + i * stride,
                first = a.entries + i * stride,
                second = b.entries + i * stride;
            T pivot = T.Fma(beta, second[i].Re, first[i].Re),
                rest = default;
            for (var above = entries + i; above < row; above += stride)
            {
                pivot = T.Fms(above->Re, above->Re, pivot);
                rest = T.Fma(above->Im, above->Im, rest);
            }

            pivot -= rest;
            positive = T.IfPositive(pivot, positive, default);
            T root = T.Sqrt(pivot),
                scale = root * (one / pivot);
            for (long j = (i + 1) & ~1; j < stride; j += 2)
            {
                T re0 = default,
                    im0 = default,
                    re1 = default,
                    im1 = default;
                for (var above = entries; above < row; above += stride)
                {
                    AddProduct(above[i], above[j], ref re0, ref im0);
                    AddProduct(above[i], above[j + 1], ref re1, ref im1);
                }

                row[j].Re = scale * (T.Fma(beta, second[j].Re, first[j].Re) - re0);
                row[j].Im = scale * (T.Fma(beta, second[j].Im, first[j].Im) - im0);
                row[j + 1].Re = scale * (T.Fma(beta, second[j + 1].Re, first[j + 1].Re) - re1);
                row[j + 1].Im = scale * (T.Fma(beta, second[j + 1].Im, first[j + 1].Im) - im1);
            }

            row[i] = new(root, default);
        }

        return positive;
    }

    /// <summary>U⁻¹ into the upper triangle, from U†, which has a real diagonal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetInverse(LaneMatrix<T> adjoint)
    {
        for (long i = Size - 1; i >= 0; i--)
        {
            T negated = T.Broadcast(-1) / adjoint[i, i].Re;
            this[i, i] = new(default(T) - negated, default);
            for (long j = i + 1; j < Size; j++)
            {
                T re = default,
                    im = default;
                for (long t = i + 1; t <= j; t++)
                    AddProduct(adjoint[t, i], this[t, j], ref re, ref im);
                this[i, j] = new(negated * re, negated * im);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Tile(LaneComplex<T>* a, LaneComplex<T>* b, LaneComplex<T>* c, long count, long stride)
    {
        T re00 = default,
            im00 = default,
            re01 = default,
            im01 = default,
            re10 = default,
            im10 = default,
            re11 = default,
            im11 = default;
        for (; count > 0; count--, a += stride, b += stride)
        {
            LaneComplex<T> a0 = a[0],
                a1 = a[1],
                b0 = b[0],
                b1 = b[1];
            AddProduct(a0, b0, ref re00, ref im00);
            AddProduct(a0, b1, ref re01, ref im01);
            AddProduct(a1, b0, ref re10, ref im10);
            AddProduct(a1, b1, ref re11, ref im11);
        }

        c[0] = new(re00, im00);
        c[1] = new(re01, im01);
        c[stride] = new(re10, im10);
        c[stride + 1] = new(re11, im11);
    }
}
