using Unextendibility.Files;
using Unextendibility.Quantum;
using Unextendibility.Sets;

namespace Unextendibility.Measures;

/// <summary>A plan's run over a stack. Each worker takes a few states at a time, and solves small ones side by side.</summary>
internal sealed class StackRun
{
    // Fewer states leave SIMD lanes empty. More at once leave a worker idle at the end, and delay a stop.
    private const int FewestInBatch = 8,
        MostInBatch = 128,
        BatchesForAWorker = 4;
    private readonly MeasurementPlan plan;
    private readonly MeasurementPlan.Agenda agenda;
    private readonly StateSource stack;
    private readonly bool uncut;
    private readonly StateSet[] batched;
    private readonly SolverOptions options;
    private readonly StackResult?[] results;
    private int done;

    private StackRun(MeasurementPlan plan, StateSource stack, bool uncut, SolverOptions options)
    {
        (this.plan, agenda) = (plan with { Progress = null, Keep = null }, plan.MakeAgenda());
        (this.stack, this.uncut, this.options, results) = (stack, uncut, options, new StackResult?[stack.Count]);
        var dims = stack.Parties(uncut).Dims;
        batched = stack.Count < FewestInBatch ? [] : [.. plan.Sets.Where(set => Batch.Pays(set, dims, options))];
    }

    public static IReadOnlyList<StackResult> Run(MeasurementPlan plan, StateSource stack, bool uncut)
    {
        using var stop = plan.Options.Start();
        int workers = Math.Min(plan.Options.Threads, stack.Count),
            next = 0;
        var each = plan.Options.Until(stop) with { Threads = plan.Options.Threads / workers, Progress = null };
        var run = new StackRun(plan, stack, uncut, each);
        // Where some set is solved state by state, a batch would keep the other workers waiting.
        int size =
            run.batched.Length == 0 ? 1
            : run.batched.Length < plan.Sets.Count
                ? Math.Clamp(stack.Count / (BatchesForAWorker * workers), 1, FewestInBatch)
            : Math.Clamp(stack.Count / (BatchesForAWorker * workers), FewestInBatch, MostInBatch);
        Parallel.For(0, workers, _ =>
        {
            while (!stop.HasPassed && Interlocked.Add(ref next, size) - size is var first && first < stack.Count)
                run.Take(first, Math.Min(size, stack.Count - first), stop);
        });
        return [.. run.results.Select((result, index) => result ?? new(index, [], [], null))];
    }

    private void Take(int first, int count, Deadline stop)
    {
        List<(int Index, LoadedParties Loaded)> read = [];
        for (int index = first; index < first + count; index++)
            UnlessRefused(index, () => read.Add((index, stack.ReadParties(uncut, index))));
        var solved = SolveTogether([.. read.Select(each => each.Loaded.State)]);
        for (int i = 0; i < read.Count; i++)
        {
            // After a stop, only a state that has started gets its bounds.
            if (i > 0 && stop.HasPassed && solved.Values.All(batch => batch[i] is null))
                continue;
            var (index, loaded) = read[i];
            UnlessRefused(index, () =>
            {
                var taken = plan.Take(loaded, agenda, options, (set, measure) =>
                    solved.GetValueOrDefault((set, measure))?[i]
                );
                var notes = MeasurementPlan.RoundingNote(taken) is { } note ? [.. loaded.Notes, note] : loaded.Notes;
                Finish(new(index, notes, taken, null));
            });
        }
    }

    private Dictionary<(StateSet, Measure), Timed?[]> SolveTogether(MultipartiteState[] states)
    {
        Dictionary<(StateSet, Measure), Timed?[]> solved = [];
        foreach (var set in batched)
        foreach (var measure in agenda.Programs)
            solved[(set, measure)] = Batch.Solve(measure, states, set, plan.ForSolve(options));
        return solved;
    }

    private void UnlessRefused(int index, Action work)
    {
        try
        {
            work();
        }
        catch (BadInputException refusal)
        {
            Finish(new(index, [], [], refusal.Message));
        }
    }

    private void Finish(StackResult result)
    {
        results[result.Index] = result;
        plan.StackProgress?.Invoke(Interlocked.Increment(ref done));
    }
}
