using Unextendibility.Noise;
using Unextendibility.Quantum;
using Unextendibility.Sets;

namespace Unextendibility.Measures;

/// <summary>
/// Bounds a robustness at a PPT level without solving that level. A witness for a lower level holds at this one, and a
/// decomposition into product vectors is a member of every level. The levels often converge early, and then the two meet.
/// If the state has a <see cref="Corner"/>, that goes first.
/// </summary>
internal static class Sandwich
{
    // A level of fewer seconds than this is just solved. A slower one first gives the sandwich this share of its time.
    private const double QuickLevel = 1,
        Share = 0.03;

    // The seconds of work after which a level that is too large to solve gets the bracket as it is.
    private const double MostSeconds = 120;

    /// <summary>The result has no extension unless the level itself was solved.</summary>
    public static RobustnessResult Compute(
        Measure measure,
        MultipartiteState state,
        StateSet set,
        SolverOptions options
    )
    {
        set.Check(state.Dims, options);
        var cost = Cones.Cost(set, state.Dims, !state.LastCut.IsReal);
        double seconds = cost.Refusal is null ? cost.Seconds : cost.FirstOrder?.Seconds ?? cost.Seconds;
        if (seconds < QuickLevel)
            return Robustness.Compute(measure, state, set, options);

        var noise = NoiseModel.Of(measure);
        var none = new Complex[state.LastCut.Dimension * state.LastCut.Dimension];
        var (lower, upper) = (new LowerBound(0, none, []), double.PositiveInfinity);
        double Width() => noise.Width(new(lower.Value, upper));
        void Offer(Interval bounds, ComplexMatrix? witness)
        {
            lower =
                witness is null || bounds.Lower < lower.Value
                    ? lower
                    : new(bounds.Lower, witness.ToRowMajorArray(), []);
            upper = Math.Min(upper, bounds.Upper);
        }

        // A level is kept by a projection of a party that it does not copy.
        if (Corner.Of(state, noise, party => set.Copies[party] == 1) is { } corner)
        {
            var inner = Compute(noise.Measure, corner.State, set, Within(corner.Bound, options));
            Offer(corner.Bound.Lift(inner.Bounds), corner.Lift(inner.Witness));
        }

        bool fits = Robustness.Fits(measure, state, set, options);
        if (Width() > options.Tolerance)
        {
            // With phase symmetry a level may fit that has no estimate without it.
            double soonest = Math.Min(
                seconds,
                cost.FirstOrder is { Refusal: null } first ? first.Seconds : MostSeconds
            );
            var plan = new SeparabilityPlan(
                SeparableSet.FullySeparable,
                [noise.Measure],
                options with
                {
                    Tolerance = options.Tolerance / 3,
                }
            )
            {
                Below = set,
                Budget = fits ? Share * Math.Min(soonest, MostSeconds) : MostSeconds,
            };
            var bracket = plan.Run(new(state, []))[0];
            Offer(bracket.Bounds, bracket.Witness);
        }

        if (fits && Width() > options.Tolerance)
        {
            var solved = Robustness.Compute(measure, state, set, options);
            Offer(solved.Bounds, solved.Witness);
        }

        var status = options.StatusOf(Width(), options.IsStopped);
        return new(measure, state, set, status, options.Tolerance, lower, new(upper, none, []), null);
    }

    // The corner is solved no more finely than the weight outside it lets its bounds be lifted.
    private static SolverOptions Within(CornerBound corner, SolverOptions options) =>
        options with
        {
            Tolerance = Math.Clamp(Math.Max(options.Tolerance / 2, corner.Above / 10) / corner.Scale, 1e-13, 1),
            Progress = options.Progress is { } progress ? bounds => progress(corner.Lift(bounds)) : null,
        };
}
