using Unextendibility.Sets;

namespace Unextendibility.Measures;

/// <summary>Raises a bracket's lower bound by solving the robustness against one outer set after another.</summary>
internal sealed class LevelClimb(Bracket bracket, Func<int, StateSet, bool> allows)
{
    // A program over members gets no further than this.
    private const double FinestTolerance = 1e-10;

    // A level is left for the next once the second half of its time has gained less than this share of the bracket's width.
    private const double LeastGain = 0.002;

    // Building a level's program takes about this share of solving it, and seldom more than these seconds.
    private const double BuildingShare = 0.02,
        MostBuilding = 1;

    // For white noise, the eigenvalues of the partial transposes have settled the first level.
    private int level = bracket.Set.IsPpt && !bracket.Noise.HoldsTheSet ? 2 : 1;

    public bool HasEnded { get; private set; }

    /// <summary>Whether the set has a level that might raise the bound, but it is too large or not allowed.</summary>
    public bool IsBlocked => bracket.Set.Outer(level, bracket.State.Dims) is not null && Outer(level) is null;

    /// <summary>The work as in <see cref="Method.Steps"/>. It ends at the first level that is too large or not allowed.</summary>
    public IEnumerable<double> Steps(SolverOptions options)
    {
        var (state, noise) = (bracket.State, bracket.Noise);
        for (; Outer(level) is { } set; level++)
        {
            yield return Math.Min(
                MostBuilding,
                BuildingShare * Cones.Cost(set, state.Dims, !state.LastCut.IsReal).Seconds
            );
            double tolerance = Math.Max(FinestTolerance, Math.Min(bracket.Resolution, bracket.Bounds.Upper / 10));
            BestBounds? solving = null;
            void Offer(Interval proved)
            {
                if (proved.Lower <= bracket.Bounds.Lower)
                    return;
                var result = Robustness.Conclude(noise.Measure, state, set, options, solving, interrupted: false);
                bracket.Offer(new Detection(result.Lower, level, result.Witness, result.Solution), tolerance);
            }

            var each = options with { Tolerance = tolerance, Polish = 1, KeepsExtension = false, Progress = Offer };
            solving = new(new(Robustness.Reduce(state, set, noise, each), set, noise), each);
            List<(double Seconds, double Lower)> history = [(0, double.NegativeInfinity)];
            var isLast = new Lazy<bool>(() => Outer(level + 1) is null);
            foreach (double seconds in Method.Steps(solving))
            {
                var (spent, lower) = (history[^1].Seconds, solving.Proved.Lower);
                double gain = lower - history.FindLast(past => 2 * past.Seconds <= spent).Lower;
                bool isSpent = lower > 0 && gain < LeastGain * bracket.Bounds.Width && lower >= bracket.Bounds.Lower;
                if (solving.Proved.Upper < bracket.Bounds.Lower || (isSpent && !isLast.Value))
                    break;
                yield return seconds;
                history.Add((spent + seconds, lower));
            }
        }

        HasEnded = true;
    }

    private StateSet? Outer(int at) =>
        bracket.Set.Outer(at, bracket.State.Dims) is { } set
        && allows(at, set)
        && Robustness.Fits(bracket.Noise.Measure, bracket.State, set)
            ? set
            : null;
}
