using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Unextendibility.LinearAlgebra;
using static Unextendibility.Benchmarks.Harness;

namespace Unextendibility.Benchmarks;

/// <summary>The complex matrix product on one core, against a loop of nothing but fused multiply-adds.</summary>
internal static class Kernel
{
    private const double LeastShare = 0.6;

    // The loops take turns and each keeps its best, so that a busy spell of the host does not fall on one alone.
    private const int Turns = 20;

    public static void Run()
    {
        Heading("The main kernel, on one core", "Vectors", "Peak GFLOP/s", "Size 48", "Size 192", "Size 576", "Target");
        if (Vector512.IsHardwareAccelerated)
            Measure<WideLanes>();
        Measure<PortableLanes>();
    }

    private static void Measure<T>()
        where T : struct, ILanes<T>
    {
        const int Rounds = 20_000_000;
        using var arena = new Arena();
        (double Flops, Action Work) Product(int n)
        {
            Mat a = arena.Matrix(n, n, true),
                c = arena.Matrix(n, n, true);
            a.Set(Matrices.Ginibre(n, n, new SplitMix(1), real: false));
            int repeats = 1 + 500_000_000 / (n * n * n);
            void Multiply()
            {
                for (int i = 0; i < repeats; i++)
                    Gemm.Multiply<T>(a, a, c, Form.General, 0);
            }

            return (8.0 * n * n * n * repeats, Multiply);
        }

        (double Flops, Action Work)[] loops =
        [
            (20.0 * T.Count * Rounds, () => Spin<T>(Rounds)),
            Product(48),
            Product(192),
            Product(576),
        ];
        double[] rates = new double[loops.Length];
        for (int turn = 0; turn < Turns; turn++)
            foreach (var (i, (flops, work)) in loops.Index())
                rates[i] = Math.Max(rates[i], flops / Seconds(work) / 1e9);
        string Share(double rate) => Target($"{rate:F0} ({100 * rate / rates[0]:F0}%)", rate > LeastShare * rates[0]);
        Row([$"{64 * T.Count} bits", $"{rates[0]:F0}", .. rates.Skip(1).Select(Share), $"{100 * LeastShare}%"]);
    }

    // Ten independent chains hide the latency.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static T Spin<T>(int rounds)
        where T : struct, ILanes<T>
    {
        T x = T.Broadcast(1.0 / rounds),
            a = T.Broadcast(1),
            b = T.Broadcast(2),
            c = T.Broadcast(3),
            d = T.Broadcast(4),
            e = T.Broadcast(5);
        T f = T.Broadcast(6),
            g = T.Broadcast(7),
            h = T.Broadcast(8),
            i = T.Broadcast(9),
            j = T.Broadcast(10);
        for (; rounds > 0; rounds--)
        {
            (a, b, c, d, e) = (T.Fma(x, x, a), T.Fma(x, x, b), T.Fma(x, x, c), T.Fma(x, x, d), T.Fma(x, x, e));
            (f, g, h, i, j) = (T.Fma(x, x, f), T.Fma(x, x, g), T.Fma(x, x, h), T.Fma(x, x, i), T.Fma(x, x, j));
        }

        return T.Fma(T.Fma(a, b, c), T.Fma(d, e, f), T.Fma(g, h, T.Fma(i, j, x)));
    }
}
