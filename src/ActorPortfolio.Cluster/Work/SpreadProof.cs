using System.Diagnostics;
using ActorPortfolio.Proofs.Rounds;
using ActorPortfolio.Runs.Teams;

namespace ActorPortfolio.Cluster.Work;

/// <summary>
/// Takes a proof from one epoch to the next, with the subtrees of its rounds on several threads and nodes.
/// </summary>
internal sealed class SpreadProof(HostedRun run, RunProof proof, WorkerSetup setup)
{
    private readonly Dictionary<string, ProofGuest> guests = [];
    private readonly string id = Guid.NewGuid().ToString("N");

    /// <param name="from">The run, whose proof has begun and not stopped.</param>
    /// <param name="hosts">The node of each thread that it may use.</param>
    public async Task AdvanceAsync(TeamProgress from, IReadOnlyList<string> hosts)
    {
        var started = Stopwatch.GetTimestamp();
        if (from.Proof is not { } state || proof.Prover.Deal(state) is not { } round)
        {
            await run.AdvanceAsync();
            return;
        }

        var board = new RoundBoard(round.Subtrees.Length);

        // One job more than it has threads, so that none waits for the next to be queued.
        var atHome = Math.Max(hosts.Count(host => host == setup.Peers.Self), 1) + 1;
        for (var job = 0; job < atHome; job++)
        {
            _ = ExploreAtHomeAsync(round, board);
        }

        foreach (var (host, threads) in hosts.Where(host => host != setup.Peers.Self).CountBy(host => host))
        {
            if (!guests.TryGetValue(host, out var guest))
            {
                guests[host] = guest = new ProofGuest(run, id, host, proof.Prover.Model.Count, setup);
            }

            guest.Join(round, board, threads, hosts.Count);
        }

        try
        {
            var results = await board.Done.WaitAsync(proof.TimeLeft(from) ?? Timeout.InfiniteTimeSpan);
            var seconds = Stopwatch.GetElapsedTime(started).TotalSeconds;
            run.Reach(proof.After(from, proof.Prover.Merge(state, round, results), seconds));
        }
        catch (TimeoutException late)
        {
            board.Fail(late);
            run.Reach(proof.OutOfTime(from));
        }
    }

    private async Task ExploreAtHomeAsync(Round round, RoundBoard board)
    {
        try
        {
            var hasMore = true;
            while (hasMore)
            {
                hasMore = await setup.Pool.RunAsync(run.Experiment.Id, ExploreNext, first: false, run.Cancellation);
            }
        }
        catch (Exception error)
        {
            board.Fail(error);
        }

        bool ExploreNext()
        {
            while (board.TakeAtHome() is { } index)
            {
                board.Put(index, proof.Prover.Explore(round.Terms, round.Subtrees[index]));
                if (ComputePool.TurnIsOver)
                {
                    return true;
                }
            }

            return false;
        }
    }
}
