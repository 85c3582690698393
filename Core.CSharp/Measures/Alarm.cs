using System.Diagnostics;

namespace Unextendibility.Measures;

/// <summary>
/// Cancels a source after a delay, unless it is disposed first. <see cref="CancellationTokenSource.CancelAfter(TimeSpan)"/>
/// needs a free pool thread, and rings seconds late while parallel work holds them all. Alarms share a thread of their own.
/// </summary>
public sealed class Alarm : IDisposable
{
    private static readonly TimeSpan LongestWait = TimeSpan.FromHours(1);
    private static readonly Stopwatch Clock = Stopwatch.StartNew();
    private static readonly SortedSet<Alarm> Pending = new(
        Comparer<Alarm>.Create((a, b) => a.due != b.due ? a.due.CompareTo(b.due) : a.number.CompareTo(b.number))
    );
    private static long count;
    private readonly CancellationTokenSource source;
    private readonly double due;
    private readonly long number;

    /// <summary>Sets the alarm. With no delay, the source is cancelled before this returns.</summary>
    public Alarm(CancellationTokenSource source, TimeSpan delay)
    {
        (this.source, due) = (source, Clock.Elapsed.TotalSeconds + delay.TotalSeconds);
        if (delay <= TimeSpan.Zero)
        {
            source.Cancel();
            return;
        }

        lock (Pending)
        {
            number = ++count;
            Pending.Add(this);
            if (number == 1)
                new Thread(Watch) { IsBackground = true }.UnsafeStart();
            else if (Pending.Min == this)
                Monitor.Pulse(Pending);
        }
    }

    /// <inheritdoc/>
    public void Dispose()
    {
        lock (Pending)
            Pending.Remove(this);
    }

    private static void Watch()
    {
        while (true)
        {
            try
            {
                Next().source.Cancel();
            }
            catch (ObjectDisposedException)
            {
                // Its owner finished just as it rang.
            }
        }
    }

    private static Alarm Next()
    {
        lock (Pending)
        {
            while (true)
            {
                double left = Pending.Min?.due - Clock.Elapsed.TotalSeconds ?? double.PositiveInfinity;
                if (left <= 0 && Pending.Min is { } first && Pending.Remove(first))
                    return first;
                Monitor.Wait(Pending, (int)Math.Ceiling(Math.Min(1000 * left, LongestWait.TotalMilliseconds)));
            }
        }
    }
}
