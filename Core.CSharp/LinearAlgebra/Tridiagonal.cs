using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Unextendibility.LinearAlgebra;

/// <summary>
/// The eigenproblem of a real symmetric tridiagonal matrix, by implicit QR steps with Wilkinson's shift (Golub and Van
/// Loan, Matrix Computations, section 8.3). The rotations are recorded, so only the wanted eigenvectors cost anything.
/// </summary>
/// <typeparam name="T">The precision of the eigenvectors.</typeparam>
internal sealed unsafe class Tridiagonal<T>(int size)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // Convergence takes about two sweeps for each eigenvalue. Only a NaN reaches this limit.
    private const int MostSweepsPerRow = 30;
    private readonly List<(T Cos, T Sin)> rotations = [];
    private readonly List<(int First, int Last)> sweeps = [];

    /// <summary>The diagonal, and after <see cref="Diagonalise"/> the eigenvalues, in no order.</summary>
    public double[] Diagonal { get; } = new double[size];

    /// <summary>Entry i joins rows i and i + 1.</summary>
    public double[] Beside { get; } = new double[size];

    /// <summary>The distance from 1 to the next number.</summary>
    public static double Epsilon => double.CreateTruncating(T.BitIncrement(T.One) - T.One);

    public void Diagonalise()
    {
        rotations.Clear();
        sweeps.Clear();
        double negligible = Epsilon * (Diagonal.Max(Math.Abs) + Beside.Max(Math.Abs));
        for (int last = size - 1; last > 0 && sweeps.Count < MostSweepsPerRow * size; )
        {
            int first = last;
            while (first > 0 && Math.Abs(Beside[first - 1]) > negligible)
                first--;
            if (first == last)
                last--;
            else
                Sweep(first, last);
        }
    }

    /// <summary>Multiplies a strip of columns by the matrix of eigenvectors. Each row of the strip is one <see cref="Quartet{T}"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Rotate(Quartet<T>* rows)
    {
        var all = CollectionsMarshal.AsSpan(rotations);
        for (int sweep = sweeps.Count - 1, at = all.Length; sweep >= 0; sweep--)
        {
            var (first, last) = sweeps[sweep];
            var below = rows[last];
            for (int i = last - 1; i >= first; i--)
            {
                Vector<T> cos = new(all[--at].Cos),
                    sin = new(all[at].Sin);
                var above = rows[i];
                rows[i + 1] = above.Times(sin).Plus(cos, below);
                below = above.Times(cos).Plus(-sin, below);
            }

            rows[first] = below;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sweep(int first, int last)
    {
        double[] d = Diagonal,
            e = Beside;
        double half = (d[last - 1] - d[last]) / 2,
            square = e[last - 1] * e[last - 1],
            shift = d[last] - square / (half + Math.CopySign(Math.Sqrt(half * half + square), half)),
            x = d[first] - shift,
            bulge = e[first];
        for (int i = first; i < last; i++)
        {
            double length = Math.Sqrt(x * x + bulge * bulge);
            var (cos, sin) = length > 0 ? (x / length, bulge / length) : (1.0, 0.0);
            if (i > first)
                e[i - 1] = length;
            double t = sin * (d[i + 1] - d[i]) + 2 * cos * e[i];
            (d[i], d[i + 1]) = (d[i] + sin * t, d[i + 1] - sin * t);
            x = e[i] = cos * t - e[i];
            if (i + 1 < last)
                (bulge, e[i + 1]) = (sin * e[i + 1], cos * e[i + 1]);
            rotations.Add((T.CreateTruncating(cos), T.CreateTruncating(sin)));
        }

        sweeps.Add((first, last));
    }
}
