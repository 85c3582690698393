using Unextendibility.LinearAlgebra;
using Unextendibility.Programs;
using Unextendibility.Solver;
using Unextendibility.Symmetry;

namespace Unextendibility.Measures;

/// <summary>
/// The interior-point method on whole blocks. Most blocks never bind, so it starts with the symmetric ones. A banded
/// factorisation tests the others at each iterate, and it starts again with any that the witness violates.
/// </summary>
internal sealed class DirectMethod : IDisposable
{
    // The duality gap of the first iterate, which is about the range of the objective.
    public const double FirstGap = 4;

    // Below this sum of cubed sizes, leaving blocks out saves less than a second start costs.
    private const double WorthScreening = 5_000;
    private readonly Problem problem;
    private readonly SolverOptions options;
    private readonly BestBounds bounds;
    private readonly Inequality[] all;
    private readonly Arena memory = new();
    private readonly double[] witness;
    private readonly Dictionary<Inequality, Mat> adjoints = [];
    private Inequality[] supporting = [];
    private Interval best = new(0, double.PositiveInfinity);

    private DirectMethod(BestBounds bounds)
    {
        (this.bounds, problem, options) = (bounds, bounds.Problem, bounds.Options);
        (all, witness) = (problem.Program.Inequalities(), problem.Centre);
    }

    /// <summary>Bounds from the best witness and the best factors seen, which need not come from one iterate.</summary>
    public static void Solve(BestBounds bounds)
    {
        using var method = new DirectMethod(bounds);
        var all = method.all;
        bool screening = all.Sum(each => Math.Pow(each.Map.Size, 3)) > WorthScreening;
        var active = screening ? Array.FindAll(all, each => each.Block.IsSymmetric) : all;
        while (method.Run(active) is [_, ..] violated)
            active = [.. active, .. violated];
        method.Prove();
    }

    /// <summary>Offers the bounds of a witness, and of the multipliers F·F† of these inequalities, given as F†.</summary>
    public static void Prove(BestBounds bounds, double[] witness, Inequality[] inequalities, Mat[] adjoints)
    {
        using var arena = new Arena();
        List<BlockFactor> onSet = [],
            onNoise = [];
        for (int i = 0; i < inequalities.Length; i++)
            (inequalities[i].Sign > 0 ? onSet : onNoise).Add(new(inequalities[i].Block, arena.Adjoint(adjoints[i])));
        var (problem, options) = (bounds.Problem, bounds.Options);
        var search = new LevelSearch(0, Threads: options.Threads, Stop: options.Overdue);
        bounds.Offer(Bounds.Lower(problem, problem.Basis.ToSlots(witness), search, [], []));
        bounds.Offer(onSet, onNoise);
    }

    public void Dispose() => memory.Dispose();

    // Returns the inequalities that must be added, which is none when the solve is over.
    private Inequality[] Run(Inequality[] active)
    {
        using var arena = new Arena();
        var solver = new InteriorPoint(
            arena,
            Array.ConvertAll(active, each => each.ToConstraint()),
            problem.Objective,
            problem.Centre,
            FirstGap,
            new(problem.Basis.IsComplex, options.Threads, options.Cancellation)
        );
        var findViolated = active.Length == all.Length ? null : Screening(arena, [.. all.Except(active)]);
        double aim = options.Aim * options.Polish;
        Action prove = Prove;
        for (var progress = new Stagnation(); !options.IsStopped; )
        {
            if (findViolated?.Invoke(solver.Y) is [_, ..] violated)
                return options.IsStopped ? [] : violated;
            double width = Remember(solver, active);
            options.Report(best);
            if (problem.Noise.Width(best) <= aim || options.IsStopped || progress.HasEnded(width, solver.Gap))
                break;
            bounds.Checkpoint(prove);
            if (!solver.TryStep(aim / 4))
                break;
        }

        return [];
    }

    // Phase symmetry splits an irrep into many blocks. They enter together, or each could cause a new start.
    private Func<double[], Inequality[]> Screening(Arena arena, Inequality[] others)
    {
        var basis = problem.Basis;
        var bands = Array.ConvertAll(others, each =>
            BandMatrix.Create(arena, each.Map.Size, each.Map.Bandwidth, basis.IsComplex)
        );
        var w = new Complex[basis.Size * basis.Size];
        bool[] violated = new bool[others.Length];
        int threads = LevelSearch.ThreadsFor(others.Select(each => each.Map), options.Threads);
        return y =>
        {
            basis.Expand(y, w);
            Threads.For(others.Length, threads, i =>
            {
                others[i].Map.Slack(w, others[i].Sign, others[i].Limit, bands[i]);
                violated[i] = !bands[i].TryFactor();
            });
            if (!violated.Contains(true))
                return [];
            HashSet<(YoungDiagram[], int)> entering =
            [
                .. others.Where((_, i) => violated[i]).Select(each => (each.Block.Diagrams, each.Sign)),
            ];
            return Array.FindAll(others, each => entering.Contains((each.Block.Diagrams, each.Sign)));
        };
    }

    // Keeps whichever side of the iterate is the best so far, and returns the iterate's own width.
    private double Remember(InteriorPoint solver, Inequality[] active)
    {
        double lower = problem.Noise.ToRobustness(solver.DualValue),
            upper = problem.EstimateUpper(solver.PrimalValue, solver.Infeasibility);
        if (lower > best.Lower)
        {
            best = best with { Lower = lower };
            solver.Y.CopyTo(witness, 0);
        }

        if (upper < best.Upper)
        {
            (best, supporting) = (best with { Upper = upper }, active);
            for (int i = 0; i < active.Length; i++)
            {
                if (!adjoints.TryGetValue(active[i], out var adjoint))
                    adjoints[active[i]] = adjoint = memory.Matrix(
                        active[i].Map.Size,
                        active[i].Map.Size,
                        problem.Basis.IsComplex
                    );
                adjoint.Set(solver.Pairs[i].FactorAdjoint);
            }
        }

        return upper - lower;
    }

    private void Prove() => Prove(bounds, witness, supporting, Array.ConvertAll(supporting, each => adjoints[each]));
}
