using ActorPortfolio.Cluster.Calls;
using ActorPortfolio.Cluster.Diagnostics;
using ActorPortfolio.Cluster.Wire;
using ActorPortfolio.Proofs.Rounds;
using Akka.Actor;

namespace ActorPortfolio.Cluster.Work;

/// <summary>
/// Explores subtrees of one proof whose home is another node, several at a time. It keeps only what saves work, the
/// opened run and the tree's basis, so losing it costs no more than the subtrees in hand.
/// </summary>
internal sealed class SubtreeActor : ReceiveActor
{
    private readonly WorkerSetup setup;
    private Task<Prover>? prover;
    private (string Key, Task<TreeBasis> Decoded)? basis;

    public SubtreeActor(WorkerSetup setup)
    {
        this.setup = setup;
        Receive<Batch>(Explore);
        Receive<ReceiveTimeout>(_ => Context.Parent.Tell(new WorkerActor.GuestIdle()));
        SetReceiveTimeout(WorkerActor.GuestIdleLimit);
    }

    private void Explore(Batch batch)
    {
        var request = batch.Request;
        if (prover is null || prover.IsFaulted || prover.IsCanceled)
        {
            prover = OpenAsync(request, batch.Eviction);
            basis = null;
        }

        if (request.Basis is { } sent && request.BasisKey != basis?.Key)
        {
            basis = (request.BasisKey, DecodeAsync(prover, sent));
        }

        var isPlain = request.BasisKey.Length == 0;
        if (!isPlain && request.BasisKey != basis?.Key)
        {
            Sender.Tell(new Response { StateNeeded = new Nothing() });
            return;
        }

        var opened = prover;
        var decoded = isPlain ? null : basis?.Decoded;
        Task.Run(() => ExploreAsync(batch, opened, decoded)).PipeTo(Sender, failure: Responses.RefusalFor);
    }

    private static async Task<TreeBasis> DecodeAsync(Task<Prover> opened, BasisRecord record) =>
        new ProofCodec((await opened.ConfigureAwait(false)).Model.Count).Decode(record);

    private async Task<Prover> OpenAsync(ExploreSubtrees request, CancellationToken cancellation)
    {
        var (run, _) = await setup.OpenAsGuestAsync(request.Experiment, request.Run, request.Previous, cancellation)
            .ConfigureAwait(false);
        setup.Log.SubtreesHosted(request.Experiment.Id, request.Run);
        return run.Proof?.Prover ?? throw new InputException($"Run {request.Run} has no proof.");
    }

    private async Task<Response> ExploreAsync(Batch batch, Task<Prover> opened, Task<TreeBasis>? decoded)
    {
        using var ended = CancellationTokenSource.CreateLinkedTokenSource(batch.Cancellation, batch.Eviction);
        var request = batch.Request;
        var explorer = await opened;
        var codec = new ProofCodec(explorer.Model.Count);
        var terms =
            new RoundTerms(decoded is null ? null : await decoded, codec.Decode(request.Incumbent), request.Horizon);
        var results = await Task.WhenAll(request.Subtrees.Select(codec.Decode).Select(subtree =>
            setup.Pool.RunAsync(request.Experiment.Id, () => explorer.Explore(terms, subtree), false, ended.Token)));
        return new Response { Explored = new Explored { Results = { results.Select(ProofCodec.Encode) } } };
    }

    /// <param name="Request">The subtrees.</param>
    /// <param name="Cancellation">Set when the proof no longer wants them.</param>
    /// <param name="Eviction">Set when this node no longer has room for them.</param>
    internal sealed record Batch(
        ExploreSubtrees Request, CancellationToken Cancellation = default, CancellationToken Eviction = default);
}
