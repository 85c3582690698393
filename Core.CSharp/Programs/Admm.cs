using Unextendibility.LinearAlgebra;
using Unextendibility.Solver;

namespace Unextendibility.Programs;

/// <summary>
/// The alternating direction method of multipliers, for a <see cref="ConeProgram"/> whose Schur complement is too large.
/// Each block and each condition T has a matrix V, whose positive part stands for T(X) and whose negative part, times
/// the penalty, is T's multiplier. The maps must be isometries, so that the best X for given V is a projection onto the
/// equation. A step then costs one eigendecomposition for each V, and every step proves bounds.
/// </summary>
internal sealed unsafe class Admm : IDisposable
{
    // Over-relaxation. Any value below 2 converges.
    private const double Relaxation = 1.7;

    // With conditions, the multipliers first have to build up. So many plain steps do that fastest, with more relaxation and
    // this share of the usual penalty. Their X is still far from the conditions, so they propose no member.
    private const int WarmSteps = 40;
    private const double WarmRelaxation = 1.9,
        WarmPenalty = 0.25;

    // Anderson's method keeps two vectors for each of at most so many steps, in at most so many bytes.
    private const int MostMemory = 8;
    private const double MostMemoryBytes = 5e8;

    // The penalty keeps ‖V₊‖/‖V₋‖ near these, with and without conditions. They were best on a range of trial states.
    private const double ConstrainedBalance = 2,
        PlainBalance = 0.3;

    // Below these seconds for a step, a second thread costs more than it saves.
    private const double WorthThreads = 2e-4;

    // A matrix that takes over half of a step, and more seconds than this, is decomposed by two threads.
    private const double WorthSharing = 2e-3;

    // The eigensolver works in single precision until a step moves V by less than this share of its norm.
    private const double LeastRoughStep = 1e-4;
    private readonly Arena arena = new();
    private readonly double[] target;
    private readonly AdmmPart[] parts;
    private readonly AdmmCell[] cells;
    private readonly Mat point,
        step;
    private readonly Anderson anderson;
    private readonly int threads,
        warmSteps;
    private readonly bool sharesLargest;
    private double penalty;
    private int steps,
        nextBalance;

    public Admm(ConeProgram program, int threads)
    {
        var cones = program.Variables.Select(variable => variable.Cone).ToArray();
        bool complex = cones[0].Space.Basis.IsComplex;
        int[] sizes = [.. cones.SelectMany(cone => cone.PositiveMaps).Select(map => map.Size)];
        long Length(int size) => Mat.PlaneLength(size, size) * (complex ? 2 : 1);
        int length = (int)sizes.Sum(Length),
            offset = 0;
        (point, step) = (arena.Vector(length), arena.Vector(length));
        AdmmCell NewCell(SparseMap map)
        {
            int at = (offset += (int)Length(map.Size)) - (int)Length(map.Size);
            Mat Within(Mat all) =>
                new(all.Re + at, complex ? all.Re + at + Length(map.Size) / 2 : null, map.Size, map.Size);
            return new(arena, new(map, 1, 0), Within(point), Within(step));
        }

        // Each variable is weighted so that white noise of one trace has the same norm in all of them.
        double rows = cones[0].Lift.Basis.Size;
        parts =
        [
            .. program.Variables.Select(v => new AdmmPart(
                v,
                [.. v.Cone.PositiveMaps.Select(NewCell)],
                v.Cone.Lift.Basis.Size / rows
            )),
        ];
        cells = [.. parts.SelectMany(part => part.Cells).OrderByDescending(cell => cell.Size)];
        warmSteps = program.HasConditions ? WarmSteps : 0;
        (target, penalty) = (program.Target!, warmSteps > 0 ? WarmPenalty * rows : rows);
        nextBalance = Math.Max(4, warmSteps + 1);
        StepSeconds = Seconds(sizes.Select(size => (double)size), complex);
        this.threads = StepSeconds > WorthThreads ? threads : 1;
        int memory = (int)Math.Clamp(MostMemoryBytes / (2.0 * sizeof(double) * length), 1, MostMemory);
        anderson = new(arena, length, memory, this.threads);
        sharesLargest = Seconds([cells[0].Size], complex) > Math.Max(WorthSharing, StepSeconds / 2);
    }

    public double StepSeconds { get; }

    /// <summary>About how long a step takes on matrices of these sizes.</summary>
    public static double Seconds(IEnumerable<double> sizes, bool complex) =>
        sizes.Sum(n => 2e-6 + 3e-8 * n * n + (complex ? 3e-10 : 1.2e-10) * n * n * n);

    /// <summary>Takes so many steps, or fewer if stopped. The iterate's factors lie in the given memory.</summary>
    public Iterate Advance(int count, Arena memory, CancellationToken stop)
    {
        do
        {
            double[] left = Total(part => part.Marginal(part.Pull(1 / penalty), part.Sign)),
                shift = SolveEquation([.. target.Zip(left, (wanted, reached) => wanted - reached)]);
            Threads.For(parts.Length, threads, v => parts[v].Push(shift));
            if (cells[0].IsRough && step.Dot(step) < LeastRoughStep * LeastRoughStep * point.Dot(point))
                Array.ForEach(cells, cell => cell.Refine());
            step.Set(step, steps < warmSteps ? WarmRelaxation : Relaxation);
            if (steps < warmSteps)
                point.SetSum(1, point, 1, step);
            else
                anderson.Advance(point, step);
            int first = sharesLargest ? 1 : 0;
            if (sharesLargest)
                cells[0].Project(threads);
            Threads.For(cells.Length - first, threads, i => cells[first + i].Project());
            if (++steps == nextBalance)
                Balance();
        } while (--count > 0 && !stop.IsCancellationRequested);
        return Read(memory);
    }

    public void Dispose() => arena.Dispose();

    // The y for which moving each X by Sign·L(y), divided by its weight, changes the left side of the equation by this.
    private double[] SolveEquation(double[] change) => Lift.Solve(change, y => Total(part => part.Response(y)));

    private double[] Total(Func<AdmmPart, double[]> term)
    {
        double[][] terms = new double[parts.Length][];
        Threads.For(parts.Length, threads, v => terms[v] = term(parts[v]));
        foreach (double[] each in terms.AsSpan(1))
            for (int s = 0; s < each.Length; s++)
                terms[0][s] += each[s];
        return terms[0];
    }

    // Changes of the penalty restart the acceleration, so they grow rarer.
    private void Balance()
    {
        nextBalance += nextBalance / 2;
        double ratio =
            Math.Sqrt(parts.Sum(part => part.Square(-1)) / parts.Sum(part => part.Square(1)))
            * (parts[0].Cone.Conditions.Count > 0 ? ConstrainedBalance : PlainBalance);
        ratio = ratio > 0 ? Math.Clamp(ratio, 0.2, 5) : 1;
        if (ratio is > 0.7 and < 1.4)
            return;
        penalty *= ratio;
        foreach (var cell in cells)
            cell.ScaleNegative(1 / ratio);
        anderson.Reset();
    }

    // The X meet the equation, but are not quite positive. The V₊ are positive, but miss the equation and the conditions.
    private BlockFactor[][] Members(Arena memory)
    {
        if (parts[0].Cone.Conditions.Count > 0)
            return Shifted(memory);
        // If two variables of opposite signs lie in one cone, the two parts of the difference of their X have neither fault.
        if (parts is [var first, var second] && first.Cone == second.Cone)
        {
            double[] x = [.. first.X.Zip(second.X, (p, q) => p - q)];
            AdmmCell[] blocks = [.. first.Cells.Select(cell => cell.Alike(memory))];
            Threads.For(blocks.Length, threads, i => blocks[i].Decompose(x));
            return [Roots(first, blocks, 1), Roots(second, blocks, -1)];
        }

        return Array.ConvertAll(parts, part => Roots(part, part.Cells, 1));

        BlockFactor[] Roots(AdmmPart part, AdmmCell[] source, int sign) =>
            [.. part.Cone.Blocks.Zip(Factors(source, sign, 1, memory), (block, f) => new BlockFactor(block, f))];
    }

    // Adding the same white noise to the member and to the noise keeps the equation, and enough of it meets every condition.
    private BlockFactor[][] Shifted(Arena memory)
    {
        var all = parts.SelectMany(part => part.Cells.Index(), (part, cell) => (part, cell.Index)).ToArray();
        double[] needs = new double[all.Length];
        Threads.For(all.Length, threads, i => needs[i] = all[i].part.Need(all[i].Index));
        BlockFactor[]?[] members = Array.ConvertAll(parts, part => part.Shifted(needs.Max(), memory));
        return Array.TrueForAll(members, member => member is not null) ? (BlockFactor[][])members! : [];
    }

    private Mat[] Factors(AdmmCell[] source, int sign, double scale, Arena memory)
    {
        Mat[] factors = Array.ConvertAll(source, cell => cell.NewFactor(sign, memory));
        Threads.For(source.Length, threads, i => source[i].Root(sign, scale, factors[i]));
        return factors;
    }

    // W fits Price·I − Sign·L(W) = Σ T*(Z) on every variable as well as it can.
    private Iterate Read(Arena memory)
    {
        double[] w = SolveEquation(Total(part => part.Marginal(part.Slack(penalty, 0), part.Sign / part.Stiffness)));
        Multiplier[][] multipliers = Array.ConvertAll(parts, part =>
            part.Cone.Conditions.Zip(
                    Factors(part.Cells[part.Cone.Blocks.Count..], -1, penalty * part.Weight, memory),
                    (condition, f) => new Multiplier(condition, f)
                )
                .ToArray()
        );
        double[] excess = new double[parts.Length];
        Threads.For(parts.Length, threads, v => excess[v] = parts[v].Excess(w, penalty));
        var members = steps <= warmSteps ? [] : Members(memory);
        double value = w.Zip(target, (a, b) => a * b).Sum();
        return new(members, multipliers, w, value, double.NaN, 1e-13 * (1 + w.Max(Math.Abs))) { Excess = excess };
    }
}
