using System.Diagnostics;
using Unextendibility.Programs;

namespace Unextendibility.Measures;

/// <summary>
/// The best bounds that a method has proved on a problem so far. The caller may read them while the method's thread is
/// still busy, which is how it returns on time.
/// </summary>
internal sealed class BestBounds(Problem problem, SolverOptions options)
{
    // Bounds are proved on the way at most this often, and in at most this share of the time.
    private static readonly TimeSpan LeastInterval = TimeSpan.FromSeconds(0.25);
    private const double ProvingShare = 0.05;
    private long lastProof = Stopwatch.GetTimestamp();
    private TimeSpan interval = LeastInterval;

    public Problem Problem => problem;

    public SolverOptions Options => options;

    public LowerBound? Lower { get; private set; }

    public UpperBound? Upper { get; private set; }

    public Interval Proved => new(Lower?.Value ?? 0, Upper?.Value ?? double.PositiveInfinity);

    public void Offer(LowerBound bound) => Lower = Lower is null || bound.Value > Lower.Value ? bound : Lower;

    /// <summary>Offers the upper bound from these factors of a member of the set and of the noise.</summary>
    public void Offer(IReadOnlyList<BlockFactor> onSet, IReadOnlyList<BlockFactor> onNoise)
    {
        var bound = Bounds.Upper(problem, onSet, onNoise, options.KeepsExtension);
        Upper = bound.Value < Proved.Upper ? bound : Upper;
    }

    /// <summary>Proves bounds now, if the caller may stop waiting before the solve ends and it is time for that.</summary>
    public void Checkpoint(Action prove)
    {
        if (!options.Overdue.CanBeCanceled || Stopwatch.GetElapsedTime(lastProof) < interval)
            return;
        long before = Stopwatch.GetTimestamp();
        prove();
        var wait = Stopwatch.GetElapsedTime(before) / ProvingShare;
        (lastProof, interval) = (Stopwatch.GetTimestamp(), wait > LeastInterval ? wait : LeastInterval);
    }
}
