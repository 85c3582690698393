using System.Numerics;
using System.Runtime.CompilerServices;

namespace Unextendibility.LinearAlgebra;

/// <summary>Four SIMD vectors side by side, which is enough independent work to hide the latency of a multiplication.</summary>
/// <typeparam name="T">float or double.</typeparam>
internal readonly struct Quartet<T>(Vector<T> a, Vector<T> b, Vector<T> c, Vector<T> d)
    where T : unmanaged
{
    private readonly Vector<T> a = a,
        b = b,
        c = c,
        d = d;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Quartet<T> Times(Vector<T> scale) => new(a * scale, b * scale, c * scale, d * scale);

    /// <summary>this + scale·other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Quartet<T> Plus(Vector<T> scale, Quartet<T> other) =>
        new(
            Simd.Fma(scale, other.a, a),
            Simd.Fma(scale, other.b, b),
            Simd.Fma(scale, other.c, c),
            Simd.Fma(scale, other.d, d)
        );
}

/// <summary>What <see cref="Vector"/> offers for float and for double, but not for a type parameter.</summary>
internal static class Simd
{
    /// <summary>a·b + c.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<T> Fma<T>(Vector<T> a, Vector<T> b, Vector<T> c) =>
        typeof(T) == typeof(float)
            ? Vector.MultiplyAddEstimate(a.As<T, float>(), b.As<T, float>(), c.As<T, float>()).As<float, T>()
            : Vector.MultiplyAddEstimate(a.As<T, double>(), b.As<T, double>(), c.As<T, double>()).As<double, T>();
}
