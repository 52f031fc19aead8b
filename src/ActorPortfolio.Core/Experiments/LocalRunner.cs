using ActorPortfolio.Numerics;
using ActorPortfolio.Runs.Teams;

namespace ActorPortfolio.Experiments;

/// <summary>Runs a plan in a plain parallel loop, without actors or a store, and with the same results as a cluster.</summary>
internal static class LocalRunner
{
    /// <param name="plan">The runs.</param>
    /// <param name="source">Opens them; the caller has validated it.</param>
    /// <param name="threads">The compute threads.</param>
    /// <param name="recorded">Gets each outcome, on the thread that ran it.</param>
    /// <param name="cancellation">Ends the loop. Runs that it cuts short are dropped.</param>
    /// <returns>The outcomes in the order of their runs: all of them, unless cancelled.</returns>
    public static IReadOnlyList<RunOutcome> Run(
        ExperimentPlan plan, IRunSource source, int threads, Action<RunOutcome>? recorded = null, CancellationToken cancellation = default)
    {
        var outcomes = new RunOutcome?[plan.RunCount];

        // A sequence of linked windows stays on one thread; threads that no sequence needs go to the teams.
        var starts = Enumerable.Range(0, outcomes.Length).Where(run => !plan.NeedsPrevious(run)).Append(outcomes.Length).ToArray();
        var sequences = starts.Length - 1;
        var control = new RunControl(Math.Max(1, threads / Math.Max(1, sequences)), null, cancellation);
        ComputeThreads.For(sequences, threads, sequence =>
        {
            RunOutcome? previous = null;
            for (var run = starts[sequence]; run < starts[sequence + 1] && !cancellation.IsCancellationRequested; run++)
            {
                var outcome = RunOne(source, run, previous, control);
                if (!cancellation.IsCancellationRequested)
                {
                    outcomes[run] = previous = outcome;
                    recorded?.Invoke(outcome);
                }
            }
        });
        return [.. outcomes.OfType<RunOutcome>()];
    }

    private static RunOutcome RunOne(IRunSource source, int run, RunOutcome? previous, RunControl control)
    {
        try
        {
            return source.Succeeded(run, previous, TeamRunner.Run(source.Open(run, previous), control));
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            return source.Failed(run, previous, error.Message);
        }
    }
}
