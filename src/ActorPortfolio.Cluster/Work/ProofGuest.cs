using ActorPortfolio.Cluster.Diagnostics;
using ActorPortfolio.Cluster.Wire;
using ActorPortfolio.Proofs.Rounds;

namespace ActorPortfolio.Cluster.Work;

/// <summary>Keeps the <see cref="SubtreeActor"/> of one other node supplied with a proof's subtrees.</summary>
/// <param name="run">The proof's run.</param>
/// <param name="proofId">Tells apart two homes of the same run.</param>
/// <param name="host">The other node.</param>
/// <param name="assets">The number of assets in the proof's model.</param>
/// <param name="setup">This node.</param>
internal sealed class ProofGuest(HostedRun run, string proofId, string host, int assets, WorkerSetup setup)
{
    // For each thread, about a tenth of a second: little to lose, and much more than a message costs.
    private const long MostWorkOfBatch = 600_000_000;

    // Near a round's end a batch is this many times smaller than an even share of what is left.
    private const int BatchesOfShare = 4;

    private readonly ProofCodec codec = new(assets);

    // Two calls take turns, so the node has the next batch while the last one's answer travels.
    private readonly Task[] calls = [Task.CompletedTask, Task.CompletedTask];
    private (TreeBasis? Basis, string Key) named = (null, "");
    private volatile string keyAtHost = "";
    private long shunnedUntil;

    /// <summary>Has the node work on a round, as soon as it has answered for the round before.</summary>
    /// <param name="round">The subtrees.</param>
    /// <param name="board">Those that are left.</param>
    /// <param name="threads">The node's threads that the proof may use.</param>
    /// <param name="allThreads">Those of all nodes.</param>
    public void Join(Round round, RoundBoard board, int threads, int allThreads)
    {
        if (!ReferenceEquals(round.Terms.Basis, named.Basis))
        {
            named = (round.Terms.Basis, Guid.NewGuid().ToString("N"));
        }

        var most = threads * (int)Math.Max(MostWorkOfBatch / round.Subtrees[0].MostWork, 1);
        var parts = BatchesOfShare * allThreads / threads;
        for (var call = 0; call < calls.Length; call++)
        {
            calls[call] =
                SupplyAsync(calls[call], round, named.Key, board, () => board.TakeBatch(parts, threads, most));
        }
    }

    private async Task SupplyAsync(Task before, Round round, string key, RoundBoard board, Func<int[]> take)
    {
        await before;
        try
        {
            while (Environment.TickCount64 >= Volatile.Read(ref shunnedUntil) && take() is [_, ..] batch)
            {
                var explored = await CallAsync(round, key, batch);
                foreach (var (index, result) in batch.Zip(explored.Results))
                {
                    board.Put(index, codec.Decode(result));
                }
            }
        }
        catch (Exception error)
        {
            // The proof's home explores whatever stays unanswered.
            Volatile.Write(ref shunnedUntil, Environment.TickCount64 + SpreadTeam.ShunMilliseconds);
            if (!run.Cancellation.IsCancellationRequested)
            {
                setup.Log.SubtreesMoved(run.Experiment.Id, run.Assignment.Run, host, error.Message);
            }
        }
    }

    private async Task<Explored> CallAsync(Round round, string key, int[] batch)
    {
        var basis = round.Terms.Basis;
        var request = new ExploreSubtrees
        {
            Experiment = run.Experiment,
            Run = run.Assignment.Run,
            Previous = run.Assignment.Previous,
            Proof = proofId,
            BasisKey = key,
            Incumbent = TeamCodec.Encode(round.Terms.Incumbent),
            Horizon = round.Terms.Horizon,
            Subtrees = { batch.Select(index => ProofCodec.Encode(round.Subtrees[index])) },
        };
        var response = key == keyAtHost ? await AskAsync() : null;
        if (response?.Explored is null)
        {
            request.Basis = basis is null ? null : ProofCodec.Encode(basis);
            response = await AskAsync();
            keyAtHost = key;
        }

        return response.Explored ?? throw new InvalidDataException("The node did not answer with its subtrees.");

        Task<Response> AskAsync() =>
            setup.Peers.At(host).CallAsync(new Request { Explore = request }, run.Cancellation);
    }
}
