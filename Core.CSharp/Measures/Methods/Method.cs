using Unextendibility.LinearAlgebra;
using Unextendibility.Programs;

namespace Unextendibility.Measures;

/// <summary>Chooses the method for a robustness from the structure and the size of its program.</summary>
internal static class Method
{
    // Iterations over members are slow, so fewer idle ones end the solve, and it narrows little past the tolerance.
    private const int MemberPatience = 3;
    private const double MostMemberPolish = 0.25;

    // An interior-point solve of more seconds than this is slow to give any bound, so ADMM goes first. It gets this share
    // of that time, and more only while it looks like finishing sooner.
    private const double SlowSolve = 5,
        FirstOrderShare = 0.1;

    // ADMM proves bounds after so many steps, and later after each tenth of its steps so far. A proof costs about two.
    private const int StepsPerProof = 8;

    // ADMM is given up once twice the steps narrow the bounds by less than this factor, from so many steps on.
    private const double LeastNarrowing = 0.8;
    private const int PatientSteps = 2000,
        MostSteps = 100_000;

    /// <summary>
    /// Solves the problem as it is enumerated. Each number is about how many seconds the next stretch of work will take,
    /// so that a caller can share its time with other work. It follows from sizes alone, which keeps runs reproducible.
    /// </summary>
    public static IEnumerable<double> Steps(BestBounds bounds)
    {
        var (problem, options, cost) = (bounds.Problem, bounds.Options, bounds.Problem.Reduction.Cost);
        bool subspaces = problem.Cone.Space.Phases is null && (options.UseSubspaces ?? cost.PrefersSubspaces);
        bool only = cost.IsFirstOrder || options.UseFirstOrder == true;
        if (
            only
            || (
                options.UseFirstOrder is null
                && !subspaces
                && cost is { Seconds: > SlowSolve, FirstOrder: { Refusal: null } }
            )
        )
        {
            foreach (double seconds in ByAdmm(bounds, only ? double.PositiveInfinity : cost.Seconds))
                yield return seconds;
            if (only || options.IsStopped || problem.Noise.Width(bounds.Proved) <= options.Aim)
                yield break;
        }

        yield return cost.Seconds;
        if (problem.Program.HasConditions)
            OverMembers(bounds);
        else if (subspaces)
            SubspaceMethod.Solve(bounds);
        else
            DirectMethod.Solve(bounds);
    }

    // An iteration costs much more than a proof, so each iterate is proved.
    private static void OverMembers(BestBounds bounds)
    {
        var (options, progress) = (bounds.Options, new Stagnation(MemberPatience));
        double aim = options.Aim * Math.Max(options.Polish, MostMemberPolish);
        foreach (
            var point in MemberMethod.Iterates(bounds.Problem.Program, aim / 8, options.Threads, options.Cancellation)
        )
            if (Prove(bounds, point, threads: 1) is var width && (width <= aim || progress.HasEnded(width, point.Gap)))
                break;
    }

    private static IEnumerable<double> ByAdmm(BestBounds bounds, double rivalSeconds)
    {
        var options = bounds.Options;
        using var admm = new Admm(bounds.Problem.Program, options.Threads);
        List<(int Steps, double Width)> history = [(0, double.PositiveInfinity)];
        for (int steps = 0; steps < MostSteps && !options.IsStopped; )
        {
            int count = Math.Max(StepsPerProof, steps / 10);
            yield return count * admm.StepSeconds;
            using var memory = new Arena();
            double width = Prove(bounds, admm.Advance(count, memory, options.Cancellation), options.Threads);
            history.Add((steps += count, width));
            double narrowing = width / history.FindLast(past => 2 * past.Steps <= steps).Width,
                stepsLeft = narrowing < 1
                    ? steps / 2.0 * Math.Log(options.Aim / width) / Math.Log(narrowing)
                    : double.PositiveInfinity;
            bool isSlower =
                steps * admm.StepSeconds > FirstOrderShare * rivalSeconds
                && (steps + stepsLeft) * admm.StepSeconds > rivalSeconds / 2;
            if (width <= options.Aim || isSlower || (steps > PatientSteps && narrowing > LeastNarrowing))
                break;
        }
    }

    // Returns the width of the best bounds so far.
    private static double Prove(BestBounds bounds, Iterate point, int threads)
    {
        var (problem, options) = (bounds.Problem, bounds.Options);
        var search = new LevelSearch(0, point.LevelStep, Stop: options.Overdue);
        var w = problem.Basis.ToSlots(point.Witness);
        Threads.For(point.Members.Length > 0 ? 2 : 1, threads, side =>
        {
            if (side == 0)
                bounds.Offer(
                    Bounds.Lower(problem, w, search, point.Multipliers[0], point.Multipliers[1], point.Excess)
                );
            else
                bounds.Offer(point.Members[0], point.Members[1]);
        });
        options.Report(bounds.Proved);
        return problem.Noise.Width(bounds.Proved);
    }
}
