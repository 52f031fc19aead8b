using System.Collections.Concurrent;
using ActorPortfolio.Numerics;
using ActorPortfolio.Runs.Teams;

namespace ActorPortfolio.Experiments;

/// <summary>
/// Code is slow until the runtime has seen it used and has compiled it again, and the first runs of a study would pay
/// for that in their <c>seconds</c>. So a process first runs each kind of search for a moment, and drops the result.
/// </summary>
internal static class WarmUp
{
    // The runtime begins to count calls after 0.1 s without new code, and then compiles in the background.
    private static readonly TimeSpan ForAlgorithm = TimeSpan.FromMilliseconds(300);

    // Another objective brings only kernels, which are compiled at their first call.
    private static readonly TimeSpan ForObjective = TimeSpan.FromMilliseconds(30);

    private static readonly ConcurrentDictionary<(string Algorithm, string? Objective), Once<bool>> Done = [];

    /// <summary>Returns once this kind of search is warm, whichever thread warms it.</summary>
    public static void Before(IRun run, string algorithm, string objective)
    {
        Ensure((algorithm, objective), () => Rehearse(run, ForObjective, repeats: false));
        Ensure((algorithm, null), () => Rehearse(run, ForAlgorithm, repeats: true));
    }

    private static void Ensure((string, string?) kind, Func<bool> rehearse) =>
        Done.GetOrAdd(kind, _ => new Once<bool>(rehearse)).Get(rehearse);

    private static bool Rehearse(IRun run, TimeSpan length, bool repeats)
    {
        using var over = new CancellationTokenSource(length);
        try
        {
            using var host = Turns.Hosted(giveWay: null, over.Token);
            using var thisThread = new ComputeThreads(1);
            do
            {
                var snapshot = TeamRunner.Begin(run, thisThread);
                while (snapshot.Progress.StoppedBy is null)
                {
                    snapshot = TeamRunner.Step(run, snapshot, thisThread);
                }

                Turns.Offer();
            }
            while (repeats);
        }
        catch (OperationCanceledException error) when (error.CancellationToken == over.Token)
        {
            // Its time is up.
        }

        return true;
    }
}
