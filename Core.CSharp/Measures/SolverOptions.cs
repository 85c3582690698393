namespace Unextendibility.Measures;

/// <summary>How to solve. The defaults suit most uses.</summary>
public sealed record SolverOptions
{
    /// <summary>
    /// The width of the interval to reach, from 1e-14 to 1. Rounding can stall a solve below about 1e-10.
    /// </summary>
    public double Tolerance { get; init; } = 1e-8;

    /// <summary>Allow only extensions on the symmetric subspace of B₁…B_k.</summary>
    public bool Bosonic { get; init; }

    /// <summary>The most threads to use. Small problems use one.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Stop after this long, and return the bounds reached.</summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>Stop when cancelled, and return the bounds reached. Nothing is thrown.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>
    /// Called after each iteration with an estimate of the robustness. Only the result's bounds are proved.
    /// </summary>
    public Action<Interval>? Progress { get; init; }

    /// <summary>Overrides the choice of method.</summary>
    internal bool? UseSubspaces { get; init; }

    /// <summary>True for ADMM alone, and false for none of it where an interior-point method fits.</summary>
    internal bool? UseFirstOrder { get; init; }

    /// <summary>Overrides the choice of whether to use a phase symmetry that the state has.</summary>
    internal bool? UsePhases { get; init; }

    /// <summary>
    /// Narrow the bounds to this fraction of the tolerance where that is cheap, from above 0 to 1. A solve that only
    /// reaches the tolerance still counts as solved.
    /// </summary>
    public double Polish { get; init; } = 1;

    /// <summary>False if nobody will read the result's extension. Copying it after each round takes a tenth of the time at large k.</summary>
    internal bool KeepsExtension { get; init; } = true;

    /// <summary>Ends a proof, once the caller has stopped waiting for it. See <see cref="Deadline"/>.</summary>
    internal CancellationToken Overdue { get; init; }

    /// <summary>The width to steer for, which leaves room for the rounding allowances.</summary>
    internal double Aim => 0.8 * Tolerance;

    internal bool IsStopped => Cancellation.IsCancellationRequested;

    /// <summary>Throws <see cref="BadInputException"/> if an option is out of range.</summary>
    public void Validate()
    {
        BadInputException.ThrowIf(
            Tolerance is not (>= 1e-14 and <= 1),
            $"The tolerance must lie in [1e-14, 1], but it is {Tolerance}."
        );
        BadInputException.ThrowIf(Polish is not (> 0 and <= 1), $"Polish must lie in (0, 1], but it is {Polish}.");
        BadInputException.ThrowIf(Threads < 1, $"The number of threads must be at least 1, but it is {Threads}.");
        BadInputException.ThrowIf(TimeLimit < TimeSpan.Zero, $"The time limit must not be negative.");
    }

    /// <summary>Starts the clock of the time limit.</summary>
    internal Deadline Start() => new(TimeLimit, Cancellation);

    /// <summary>The options for one of several solves that share a deadline.</summary>
    internal SolverOptions Until(Deadline deadline) => this with { TimeLimit = null, Cancellation = deadline.Token };

    internal void Report(Interval estimate)
    {
        if (!Overdue.IsCancellationRequested)
            Progress?.Invoke(estimate);
    }
}
