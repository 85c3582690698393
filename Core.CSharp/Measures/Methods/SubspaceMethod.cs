using Unextendibility.LinearAlgebra;
using Unextendibility.Programs;
using Unextendibility.Solver;

namespace Unextendibility.Measures;

/// <summary>
/// The method for large k. The optimum has low rank and touches few blocks, so each round solves the program on a small
/// subspace of each active block (an upper bound), then adds the top eigenvectors of the true banded block (a lower
/// bound). Now and then every block is screened, and those that the witness violates become active.
/// </summary>
internal sealed class SubspaceMethod : IDisposable
{
    private const int MostRounds = 2000,
        MostWarmSteps = 16,
        MostColdSteps = 60;

    // A round is idle unless it halves the width. After each few the subspaces grow, and after many the solve ends.
    private const int SlowRounds = 6,
        Patience = 40,
        MoreRoom = 8,
        MostRoom = 128;

    // The blocks are screened at this width, and again each time that it has shrunk by this factor.
    private const double FirstScreening = 0.03,
        ScreeningInterval = 30;

    // As fractions of the width: how finely a block's top is found, how far a proved level may lie above it, by how
    // much a block must be violated to enter, and the gap at which a projected program is left.
    private const double Resolution = 1 / 32.0,
        LevelStep = 1 / 16.0,
        Violation = 1 / 8.0,
        ProjectedGap = 0.15;
    private const int MostEntering = 2;

    // A cutting-plane method swings from side to side, so each new witness is mixed with this share of the best one
    // (Ben-Ameur and Neto's in-out separation). The share is larger while the lower bound is still 0.
    private const double Pull = 0.25,
        BlindPull = 0.5;

    // A warm start moves the best witness toward the centre by Inward times the width, and by at least LeastInward.
    // Its duality gap is WarmGap times that step.
    private const double Inward = 0.5,
        LeastInward = 1e-9,
        WarmGap = 50;
    private readonly Problem problem;
    private readonly SolverOptions options;
    private readonly BestBounds bounds;
    private readonly Inequality[] all,
        whole;
    private readonly List<(Inequality Inequality, ActiveBlock Block)> active = [];
    private Candidate best;
    private int room;

    private SubspaceMethod(BestBounds bounds)
    {
        (this.bounds, problem, options) = (bounds, bounds.Problem, bounds.Options);
        all = problem.Program.Inequalities();
        whole = Array.FindAll(all, each => each.Map is not KroneckerMap);
        active.AddRange(all.Except(whole).Where(each => each.Block.IsSymmetric).Select(Activate));
        // The optimum's rank grows with n, and the cost of a round with the cube of the room. Kernels work in eights.
        int n = problem.Basis.Size;
        room = Math.Clamp(Math.Max(4 * n, all[0].Map.Size / 32), 16, Math.Min(16 + 2 * n, 64)) / 8 * 8;
        bounds.Offer(Bounds.Lower(problem, new Complex[n * n], 0, 0));
        bounds.Offer([], []);
        best = new(problem.Centre, 0, 0, double.NegativeInfinity, bounds.Lower!.Witness);
    }

    private double Aim => options.Aim;

    private double Upper => bounds.Proved.Upper;

    public static void Solve(BestBounds bounds)
    {
        using var method = new SubspaceMethod(bounds);
        method.Run();
    }

    public void Dispose() => active.ForEach(each => each.Block.Dispose());

    private static (Inequality, ActiveBlock) Activate(Inequality each) =>
        (each, new((KroneckerMap)each.Map, each.Sign, each.Limit));

    private static double[] Mix(double p, double[] first, double[] second) =>
        [.. first.Zip(second, (a, b) => p * a + (1 - p) * b)];

    private void ForEach(List<(Inequality Inequality, ActiveBlock Block)> blocks, Action<int> action) =>
        Threads.For(
            blocks.Count,
            LevelSearch.ThreadsFor(blocks.Select(each => each.Inequality.Map), options.Threads),
            action
        );

    private void Run()
    {
        double[] y = problem.Objective;
        double width = 1,
            screenBelow = FirstScreening,
            record = double.PositiveInfinity;
        for (int round = 0, idle = 0; round < MostRounds && idle < Patience && !options.IsStopped; round++)
        {
            var candidate = Enrich(active, y, width);
            best = candidate.Value >= best.Value ? candidate : best;
            var estimate = new Interval(Math.Max(0, best.Value), Upper);
            options.Report(estimate);
            // Slow rounds lack either a block or room. A witness far below the upper bound says little about the blocks.
            bool slow = idle % SlowRounds == SlowRounds - 1,
                done = best.Value > 0 && problem.Noise.Width(estimate) <= Aim;
            double shortfall = Upper - best.Value;
            if (done || shortfall < screenBelow || (slow && (best.Value > 0 || shortfall < FirstScreening)))
            {
                if (Screen(shortfall))
                    record = double.PositiveInfinity;
                screenBelow = (Upper - best.Value) / ScreeningInterval;
            }

            if (problem.Noise.Width(bounds.Proved) <= Aim)
                return;
            width = Math.Min(1, Upper - Math.Max(0, best.Value));
            bounds.Checkpoint(() => Prove(width));
            (record, idle) = width < 0.5 * record ? (width, 0) : (record, idle + 1);
            if (slow)
                room = Math.Min(room + MoreRoom, MostRoom);
            double pull = best.Value < 0 ? BlindPull : Pull;
            y = Mix(pull, problem.Basis.Coordinates(best.Feasible), SolveProjected(Math.Max(width, Aim)));
        }

        Prove(width);
    }

    // What a witness would prove if only the active blocks counted.
    private Candidate Enrich(List<(Inequality Inequality, ActiveBlock Block)> blocks, double[] y, double width)
    {
        var w = problem.Basis.ToSlots(y);
        ForEach(blocks, i => blocks[i].Block.Enrich(w, Math.Max(width, Aim) * Resolution, room));
        double Top(int sign) =>
            active
                .Where(each => each.Inequality.Sign == sign)
                .Select(each => each.Block.Top)
                .Concat(whole.Where(each => each.Sign == sign).Select(each => each.Limit))
                .Max();
        double u = Top(1),
            l = -Top(-1);
        double value = (y.Zip(problem.Objective, (a, b) => a * b).Sum() - u) / (u - l);
        return new(y, u, -l, value, problem.Normalise(w, u, l));
    }

    // Returns a proved level for each inequality.
    private double[] Prove(double width)
    {
        var w = problem.Basis.ToSlots(best.Y);
        var search = new LevelSearch(0, Math.Max(width, Aim) * LevelStep, options.Threads, options.Overdue);
        double[] onSet = problem.Cone.Levels(w, 1, search with { Guess = best.Positive }),
            onNoise = problem.NoiseCone.Levels(w, -1, search with { Guess = best.Negative });
        bounds.Offer(Bounds.Lower(problem, w, onSet.Max(), -onNoise.Max()));
        return [.. onSet, .. onNoise];
    }

    // Returns whether any block became active.
    private bool Screen(double width)
    {
        double[] levels = Prove(width);
        double allowed = Math.Max(width, Aim) * Violation;
        List<(Inequality, ActiveBlock)> entering =
        [
            .. all.Where((each, i) => levels[i] > (each.Sign > 0 ? best.Positive : best.Negative) + allowed)
                .Except(whole)
                .Except(active.Select(each => each.Inequality))
                .Take(MostEntering)
                .Select(Activate),
        ];
        if (entering.Count == 0)
            return false;
        active.AddRange(entering);
        best = Enrich(entering, best.Y, width);
        return true;
    }

    // Stopping at a loose gap keeps the witness well inside the projected set, which steadies the rounds.
    private double[] SolveProjected(double width)
    {
        double gap = Math.Max(ProjectedGap * width, Aim / 8);
        using var arena = new Arena();
        var projected = new Constraint[active.Count];
        ForEach(active, i => projected[i] = active[i].Block.Project());

        // Every feasible W has ‖W‖ ≤ n, so this box only bounds what the subspaces leave free.
        double box = problem.RepairCost + 1;
        var identity = problem.Cone.Space.AllStates.Blocks[0].Map;
        Constraint[] constraints =
        [
            .. projected,
            .. whole.Select(each => each.ToConstraint()),
            identity.AtMost(1, box),
            identity.AtMost(-1, box),
        ];
        var settings = new SolverSettings(problem.Basis.IsComplex, options.Threads, options.Cancellation);
        bool Unfinished(InteriorPoint point) => point.Gap + box * point.Infeasibility > gap;
        InteriorPoint SolveFrom(double[] start, double firstGap, int steps)
        {
            var point = new InteriorPoint(arena, constraints, problem.Objective, start, firstGap, settings);
            while (steps-- > 0 && Unfinished(point) && !options.IsStopped && point.TryStep(gap / 2))
                continue;
            return point;
        }

        // Starting just inside the best witness halves the steps. Where that jams, the centre always works.
        double inward = Math.Max(Inward * Math.Max(width, Upper - best.Value), LeastInward);
        var solver =
            inward < 1
                ? SolveFrom(
                    Mix(inward, problem.Centre, problem.Basis.Coordinates(best.Feasible)),
                    Math.Min(DirectMethod.FirstGap, WarmGap * inward),
                    MostWarmSteps
                )
                : null;
        if (solver is null || (Unfinished(solver) && !options.IsStopped))
            solver = SolveFrom(problem.Centre, DirectMethod.FirstGap, MostColdSteps);
        if (!options.IsStopped)
            ProveUpper(solver);
        return solver.Y;
    }

    private void ProveUpper(InteriorPoint solver)
    {
        using var arena = new Arena();
        Inequality[] solved = [.. active.Select(each => each.Inequality), .. whole];
        var factors = new Mat[solved.Length];
        for (int i = 0; i < solved.Length; i++)
        {
            var adjoint = solver.Pairs[i].FactorAdjoint;
            factors[i] =
                i < active.Count
                    ? arena.Matrix(solved[i].Map.Size, adjoint.Rows, adjoint.IsComplex)
                    : arena.Adjoint(adjoint);
        }

        ForEach(active, i => active[i].Block.Lift(solver.Pairs[i].FactorAdjoint, factors[i]));
        BlockFactor[] Side(int sign) =>
            [
                .. solved
                    .Zip(factors)
                    .Where(each => each.First.Sign == sign)
                    .Select(each => new BlockFactor(each.First.Block, each.Second)),
            ];
        bounds.Offer(Side(1), Side(-1));
    }

    /// <summary>
    /// A witness, levels above its active blocks of each sign, the lower bound that would follow even if negative, and a scaling of it
    /// that is feasible for those blocks.
    /// </summary>
    private sealed record Candidate(double[] Y, double Positive, double Negative, double Value, Complex[] Feasible);
}
