using MathNet.Numerics.LinearAlgebra;
using Unextendibility.LinearAlgebra;

namespace Unextendibility.Solver;

/// <summary>
/// Anderson's acceleration of an iteration v ← v + f(v) (Walker and Ni, SIAM J. Numer. Anal. 49, 1715). The next point
/// is the combination of the last few whose f would be least if f were linear. Its vectors come from <see cref="Arena.Vector"/>,
/// and their length is a multiple of 8.
/// </summary>
internal sealed unsafe class Anderson(Arena arena, int length, int memory, int threads)
{
    // A point whose f has grown by this factor is dropped for the plain step.
    private const double MostGrowth = 2;

    // Keeps the least-squares problem regular, as a fraction of the trace of its matrix.
    private const double Ridge = 1e-9;

    // The vectors are far larger than a cache, so all the work on so many entries of each is done together.
    private const int Stretch = 2048;
    private readonly Mat[] stepChanges = [.. Enumerable.Range(0, memory).Select(_ => arena.Vector(length))],
        pointChanges = [.. Enumerable.Range(0, memory).Select(_ => arena.Vector(length))];
    private readonly Mat lastStep = arena.Vector(length),
        lastPoint = arena.Vector(length);
    private readonly double[,] gram = new double[memory, memory];
    private double lastNorm;
    private int steps;

    private int Stretches => (length + Stretch - 1) / Stretch;

    /// <summary>Forgets the past, since f has changed.</summary>
    public void Reset() => steps = 0;

    /// <summary>Moves v on, given f(v).</summary>
    public void Advance(Mat v, Mat f)
    {
        double norm = Math.Sqrt(f.Dot(f));
        if (steps > 1 && !(norm < MostGrowth * lastNorm))
        {
            v.Set(lastPoint);
            Reset();
            return;
        }

        int count = Math.Min(steps, memory),
            newest = (steps++ + memory - 1) % memory;
        lastNorm = norm;
        double[][] products = new double[Stretches][];
        ForStretches(
            (stretch, at, size) =>
            {
                Planes.Sum(v.Re + at, 1, v.Re + at, 1, f.Re + at, size);
                Record(f.Re + at, lastStep.Re + at, stepChanges[newest].Re + at, size);
                Record(v.Re + at, lastPoint.Re + at, pointChanges[newest].Re + at, size);
                products[stretch] = new double[2 * count];
                for (int j = 0; j < count; j++)
                {
                    var change = stepChanges[j].Row(0, at);
                    products[stretch][j] = change.RealDot(stepChanges[newest].Row(0, at), size);
                    products[stretch][count + j] = change.RealDot(f.Row(0, at), size);
                }
            }
        );
        var right = Vector<double>.Build.Dense(count, j => products.Sum(each => each[count + j]));
        for (int j = 0; j < count; j++)
            gram[j, newest] = gram[newest, j] = products.Sum(each => each[j]);
        double ridge = Ridge * Enumerable.Range(0, count).Sum(j => gram[j, j]);
        if (!(ridge > 0))
            return;
        var weights = Matrix<double>
            .Build.Dense(count, count, (i, j) => gram[i, j] + (i == j ? ridge : 0))
            .Solve(right);
        ForStretches(
            (_, at, size) =>
            {
                for (int j = 0; j < count; j++)
                    Planes.Sum(v.Re + at, 1, v.Re + at, -weights[j], pointChanges[j].Re + at, size);
            }
        );
    }

    private static void Record(double* now, double* last, double* change, int size)
    {
        Planes.Sum(change, 1, now, -1, last, size);
        new Span<double>(now, size).CopyTo(new(last, size));
    }

    // With the number, the start and the size of each.
    private void ForStretches(Action<int, int, int> work) =>
        Threads.For(Stretches, threads, i => work(i, i * Stretch, Math.Min(Stretch, length - i * Stretch)));
}
