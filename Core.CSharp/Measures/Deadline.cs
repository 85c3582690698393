using System.Diagnostics;

namespace Unextendibility.Measures;

/// <summary>The time limit and the cancellation of one call that solves several programs.</summary>
internal sealed class Deadline : IDisposable
{
    private readonly long started = Stopwatch.GetTimestamp();
    private readonly TimeSpan? limit;
    private readonly CancellationTokenSource source;
    private readonly Alarm? alarm;

    public Deadline(SolverOptions options)
    {
        (limit, source) = (options.TimeLimit, CancellationTokenSource.CreateLinkedTokenSource(options.Cancellation));
        alarm = limit is { } delay ? new(source, delay) : null;
    }

    /// <summary>For kernels that cannot read the clock.</summary>
    public CancellationToken Token => source.Token;

    public bool HasPassed => source.IsCancellationRequested || Left == TimeSpan.Zero;

    private TimeSpan? Left =>
        limit - Stopwatch.GetElapsedTime(started) is { } left ? TimeSpan.FromTicks(Math.Max(0, left.Ticks)) : null;

    /// <summary>These options, for a program that starts now.</summary>
    public SolverOptions Limit(SolverOptions options) => options with { TimeLimit = Left };

    public void Dispose()
    {
        alarm?.Dispose();
        source.Dispose();
    }
}
