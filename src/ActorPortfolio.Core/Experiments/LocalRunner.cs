using ActorPortfolio.Numerics;
using ActorPortfolio.Runs.Results;
using ActorPortfolio.Runs.Teams;

namespace ActorPortfolio.Experiments;

/// <summary>Runs a plan in a plain parallel loop, without actors or a store, to a cluster's results.</summary>
internal static class LocalRunner
{
    /// <param name="plan">The runs.</param>
    /// <param name="source">Opens them; the caller has validated it.</param>
    /// <param name="threads">The compute threads.</param>
    /// <param name="recorded">Gets each outcome, on the thread that ran it.</param>
    /// <param name="cancellation">Ends the loop. Runs that it cuts short are dropped.</param>
    /// <returns>The outcomes in the order of their runs: all of them, unless cancelled.</returns>
    public static IReadOnlyList<RunOutcome> Run(
        ExperimentPlan plan,
        IRunSource source,
        int threads,
        Action<RunOutcome>? recorded = null,
        CancellationToken cancellation = default)
    {
        var outcomes = new RunOutcome?[plan.RunCount];

        // A sequence of linked windows stays on one thread; threads that no sequence needs go to the teams.
        var starts = Enumerable.Range(0, outcomes.Length).Where(run => !plan.NeedsPrevious(run)).ToArray();
        var threadsPerTeam = Math.Max(1, threads / Math.Max(1, starts.Length));
        var control = new RunControl(threadsPerTeam, Progress: null, cancellation);
        try
        {
            using var host = Turns.Hosted(giveWay: null, cancellation);
            ComputeThreads.For(starts.Length, threads, RunSequence);
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            // The runs that have ended are the result.
        }

        return [.. outcomes.OfType<RunOutcome>()];

        void RunSequence(int sequence)
        {
            var end = sequence + 1 < starts.Length ? starts[sequence + 1] : outcomes.Length;
            RunOutcome? previous = null;
            for (var run = starts[sequence]; run < end && !cancellation.IsCancellationRequested; run++)
            {
                var outcome = RunOne(source, run, previous, control);
                if (cancellation.IsCancellationRequested)
                {
                    return;
                }

                outcomes[run] = outcome;
                previous = outcome;
                recorded?.Invoke(outcome);
            }
        }
    }

    private static RunOutcome RunOne(IRunSource source, int run, RunOutcome? previous, RunControl control)
    {
        try
        {
            var result = TeamRunner.Run(source.Open(run, previous), control);
            return source.Succeeded(run, previous, result);
        }
        catch (Exception error) when (error is not OperationCanceledException && !MemoryUse.RanOut(error))
        {
            return source.Failed(run, previous, error.Message);
        }
    }
}
