using Unextendibility.Files;
using Unextendibility.Noise;
using Unextendibility.Quantum;
using Unextendibility.Sets;

namespace Unextendibility.Measures;

/// <summary>A lower bound on a robustness against a separable set, with what proves it.</summary>
/// <param name="Value">The bound.</param>
/// <param name="Level">The level of the outer set that the witness is for.</param>
/// <param name="Witness">W, in the bases of the state.</param>
/// <param name="Solution">W and its multipliers, as they were solved.</param>
/// <param name="Realignment">What takes the multipliers' place, if W comes from realignment.</param>
internal sealed record Detection(
    double Value,
    int Level,
    ComplexMatrix Witness,
    Solution Solution,
    Realignment? Realignment = null
)
{
    /// <summary>Whether the rounding of the state's file could explain the bound.</summary>
    public bool IsWithinRounding { get; init; }
}

/// <summary>
/// The best witness and the best decomposition that have been found for one robustness of one state. The searches offer
/// theirs, and read how far apart the two bounds still are.
/// </summary>
internal sealed class Bracket(
    LoadedParties loaded,
    SeparableSet set,
    NoiseModel noise,
    double tolerance,
    Func<int, StateSet, bool> allows,
    Action<Bracket> report
)
{
    // A miss that raises the bound by less than this counts as an exact fit, since rounding adds about as much.
    private const double LooseMiss = 1e-10;

    // Above so many rows, a decomposition that proves the bound 0 is not worth refining.
    private const int MostRefinedRows = 64;

    // A corner is worked on while its own bracket makes up this share of the width.
    private const double LeastCornerShare = 0.01;
    private (Corner Corner, Bracket Bracket)? inner;

    public MultipartiteState State => loaded.State;

    public SeparableSet Set => set;

    public NoiseModel Noise => noise;

    /// <summary>Each side is solved to this, which leaves most of the tolerance for the gap between the two sets.</summary>
    public double Resolution => 0.1 * tolerance;

    public Detection? Lower { get; private set; }

    public DecompositionBound Upper { get; private set; } = DecompositionBound.Of(loaded.State, [], []);

    public Interval Bounds => new(Lower?.Value ?? 0, Math.Max(0, Upper.Value));

    public SeparabilityVerdict Verdict =>
        Lower is { IsWithinRounding: false } ? SeparabilityVerdict.Entangled
        : Bounds.Upper <= Separability.SeparableWithin ? SeparabilityVerdict.Separable
        : SeparabilityVerdict.Undecided;

    public bool IsClosed =>
        Bounds.Width <= tolerance && (Verdict != SeparabilityVerdict.Undecided || Lower is not null);

    /// <summary>A bound of 0 can be proved from terms that are far from ρ, or from none. But a user wants terms that sum to ρ.</summary>
    public bool WantsCloserTerms => State.LastCut.Dimension <= MostRefinedRows && IsLoose(Upper);

    /// <summary>The search among the levels for a better witness.</summary>
    public LevelClimb Climb => field ??= new(this, allows);

    public bool WantsCorner =>
        !IsClosed
        && inner is var (corner, bracket)
        && corner.Bound.Scale * bracket.Bounds.Width >= LeastCornerShare * Bounds.Width;

    private bool IsOutOfLevels =>
        Climb.IsBlocked && !(WantsCorner && inner?.Bracket is { Climb.HasEnded: false, IsOutOfLevels: false });

    /// <summary>The bracket of a corner of the state. All that it is offered, this one is offered too.</summary>
    public Bracket Within(Corner corner)
    {
        var (lower, upper) = ((Detection?)null, (DecompositionBound?)null);
        void Lift(Bracket found)
        {
            if (found.Lower is { } detection && !ReferenceEquals(detection, lower))
                Offer(corner.Lift(lower = detection));
            if (!ReferenceEquals(found.Upper, upper))
                Offer(corner.Lift(upper = found.Upper));
        }

        // The miss of a decomposition costs the rows of the whole state, and rounding a little more.
        double share = 0.9 * corner.State.LastCut.Dimension / State.LastCut.Dimension;
        inner = (corner, new(new(corner.State, []), set, noise, share * tolerance, allows, Lift));
        return inner.Value.Bracket;
    }

    /// <summary>A higher level makes a larger certificate, so it must gain more than the given margin.</summary>
    public void Offer(Detection found, double margin = 0)
    {
        if (found.Value <= (Lower is null ? 0 : Lower.Value + (found.Level > Lower.Level ? margin : 0)))
            return;
        bool within = (noise.Top - noise.Bottom) * found.Value <= (loaded.Shift?.Invoke(found.Witness) ?? 0);
        // A stronger witness may be more sensitive to the file's rounding, and must not take a verdict back.
        if (within && Verdict == SeparabilityVerdict.Entangled)
            return;
        Lower = found with { IsWithinRounding = within };
        report(this);
    }

    public void Offer(DecompositionBound found)
    {
        bool bothZero = found.Value <= 0 && Upper.Value <= 0;
        if (!(bothZero && IsLoose(found) != IsLoose(Upper) ? IsLoose(Upper) : found.Value < Upper.Value))
            return;
        Upper = found;
        report(this);
    }

    /// <summary>What is known now. A search that was left behind may still be running.</summary>
    public SeparabilityResult Conclude(bool interrupted, bool verdictSuffices) =>
        new(State, set, noise.Measure, Lower, Upper)
        {
            Verdict = Verdict,
            IsOutOfLevels = interrupted && !IsClosed && IsOutOfLevels,
            Status =
                IsClosed || verdictSuffices ? SolveStatus.Solved
                : interrupted ? SolveStatus.Interrupted
                : SolveStatus.Stalled,
        };

    private static bool IsLoose(DecompositionBound bound) =>
        bound.Value <= 0 && (bound.Terms.Length == 0 || bound.Value - bound.Noise > LooseMiss);
}
