using Unextendibility.Files;
using Unextendibility.Noise;
using Unextendibility.Sets;

namespace Unextendibility.Measures;

/// <summary>
/// Which robustnesses of a state to bracket against a separable set. A lower bound comes from a cheap test or from one of
/// the set's outer sets, and an upper bound from a decomposition.
/// </summary>
/// <param name="Set">The set.</param>
/// <param name="Measures">Any of white, absolute and global.</param>
/// <param name="Options">Its time limit covers the whole run, and its progress callback gets proved bounds.</param>
public sealed record SeparabilityPlan(SeparableSet Set, IReadOnlyList<Measure> Measures, SolverOptions Options)
{
    // If next to nothing lies outside a corner, its searches have so many seconds before those of the whole state join them.
    private const double CornerHeadStart = 5;

    /// <summary>No outer set of a higher level is tried.</summary>
    public int HighestLevel { get; init; } = int.MaxValue;

    /// <summary>Whether to stop as soon as there is a verdict, however wide the brackets are.</summary>
    public bool StopsAtVerdict { get; init; }

    /// <summary>Called with each better bracket and the verdict so far, from any thread.</summary>
    public Action<Measure, Interval, SeparabilityVerdict>? Progress { get; init; }

    /// <summary>If given, the lower bounds hold for this PPT level too: they come only from sets with fewer copies.</summary>
    internal StateSet? Below { get; init; }

    /// <summary>The most seconds of work, as estimated from sizes. Unlike a time limit, it ends every run at the same point.</summary>
    public double Budget { get; init; } = double.PositiveInfinity;

    /// <summary>Narrows the brackets until each is within the tolerance and gives a verdict, or the time is up.</summary>
    /// <returns>A result for each measure.</returns>
    /// <exception cref="BadInputException">The plan does not apply to this state.</exception>
    public IReadOnlyList<SeparabilityResult> Run(LoadedParties loaded)
    {
        Check();
        var set = Set.For(loaded.State.Dims);
        using var deadline = Options.Start();
        bool reporting = true;
        void Report(Bracket bracket)
        {
            if (!reporting || !Measures.Contains(bracket.Noise.Measure))
                return;
            Options.Progress?.Invoke(bracket.Bounds);
            Progress?.Invoke(bracket.Noise.Measure, bracket.Bounds, bracket.Verdict);
        }

        // White noise gives the quickest verdict, and its decompositions serve every other noise.
        Bracket[] brackets =
        [
            .. Measures
                .Union([Measure.White])
                .Select(measure => new Bracket(loaded, set, NoiseModel.Of(measure), Options.Tolerance, Allows, Report)),
        ];
        var asked = Measures.Select(measure => brackets.First(bracket => bracket.Noise.Measure == measure)).ToArray();
        var white = brackets.First(bracket => bracket.Noise.Measure == Measure.White);
        var tests = new CheapTests(loaded.State, set, deadline.Token);
        foreach (var bracket in brackets)
        {
            Report(bracket);
            Test(bracket, tests, deadline.Token);
        }

        bool IsDecided() => StopsAtVerdict && asked.Any(each => each.Verdict != SeparabilityVerdict.Undecided);
        bool IsWanted(Bracket bracket)
        {
            if (bracket != white)
                bracket.Offer(white.Upper);
            bool outside = white.Lower is not null;
            return !IsDecided()
                && (bracket == white ? !outside || asked.Contains(white) : outside || white.Climb.HasEnded);
        }

        bool interrupted =
            !IsDecided()
            && Options
                .Until(deadline)
                .Run(timed =>
                    Turns.Take(
                        brackets.SelectMany(bracket => Searches(bracket, tests, timed, () => IsWanted(bracket))),
                        Budget,
                        timed.Cancellation
                    )
                );
        reporting = false;
        Array.ForEach(asked, bracket => bracket.Offer(white.Upper));
        return [.. asked.Select(bracket => bracket.Conclude(interrupted, IsDecided()))];
    }

    private bool Allows(int level, StateSet outer) =>
        level <= HighestLevel
        && (Below is null || (!outer.Equals(Below) && outer.Copies.Zip(Below.Copies).All(k => k.First <= k.Second)));

    private void Check()
    {
        Options.Validate();
        BadInputException.ThrowIf(HighestLevel < 1, $"The highest level must be at least 1, but it is {HighestLevel}.");
        BadInputException.ThrowIf(
            Measures.Count == 0 || Measures.Contains(Measure.Eta),
            $"Against a separable set, the measures are white, absolute and global."
        );
    }

    private void Test(Bracket bracket, CheapTests tests, CancellationToken stop)
    {
        tests.OfferTranspose(bracket);
        if (Below is null && bracket.Verdict != SeparabilityVerdict.Entangled)
            tests.OfferRealignment(bracket, stop);
    }

    private IEnumerable<Search> Searches(Bracket bracket, CheapTests tests, SolverOptions options, Func<bool> isWanted)
    {
        // A projection of a copied party keeps the separable states, but no PPT level.
        if (Below is not null || Corner.Of(bracket.State, bracket.Noise, _ => true) is not { } corner)
            return OwnSearches(bracket, tests, options, isWanted);
        var inner = bracket.Within(corner);
        var innerTests = new CheapTests(inner.State, inner.Set, options.Cancellation);
        Test(inner, innerTests, options.Cancellation);
        double wait = corner.Bound.Above <= bracket.Resolution ? CornerHeadStart : 0;
        return Searches(inner, innerTests, options, () => isWanted() && bracket.WantsCorner)
            .Concat(
                OwnSearches(bracket, tests, options, isWanted)
                    .Select(own => own with { Steps = own.Steps.Prepend(wait) })
            );
    }

    private static IEnumerable<Search> OwnSearches(
        Bracket bracket,
        CheapTests tests,
        SolverOptions options,
        Func<bool> isWanted
    )
    {
        bool IsFitWanted() => isWanted() && (!bracket.IsClosed || bracket.WantsCloserTerms);
        if (DecompositionSearch.Serves(bracket))
            yield return new(bracket, new DecompositionSearch(bracket, tests, options).Steps(), IsFitWanted);
        yield return new(bracket, bracket.Climb.Steps(options), () => isWanted() && !bracket.IsClosed);
        // For a small state the other fit converges so much faster that this one waits.
        var terms = new TermSearch(bracket, tests, options);
        var steps = DecompositionSearch.Serves(bracket)
            ? terms.Steps().Prepend(DecompositionSearch.HeadStart)
            : terms.Steps();
        yield return new(bracket, steps, () => IsFitWanted() && !terms.IsResting);
    }
}
