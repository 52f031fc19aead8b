using ActorPortfolio.Cluster.Calls;
using ActorPortfolio.Cluster.Diagnostics;
using ActorPortfolio.Cluster.Wire;
using ActorPortfolio.Runs.Teams;
using ActorPortfolio.Search;
using Akka.Actor;

namespace ActorPortfolio.Cluster.Work;

/// <summary>An annealing chain: one current portfolio, which a better migrant replaces.</summary>
internal sealed class ChainActor(WorkerSetup setup) : MemberActor(setup, MemberKind.Chain);

/// <summary>A genetic island: a population, whose worst portfolios make room for migrants.</summary>
internal sealed class IslandActor(WorkerSetup setup) : MemberActor(setup, MemberKind.Island);

/// <summary>
/// One member of a search. Alone it drives its whole run. In a team that is spread it keeps its state on this node, takes
/// in migrants, and runs to the next barrier. It answers with its state, so losing it costs only the epochs since the last one.
/// </summary>
internal abstract class MemberActor(WorkerSetup setup, MemberKind kind) : UntypedActor
{
    private IRun? run;
    private MemberState? state;
    private int marketAssets;

    public static Props PropsFor(MemberKind kind, WorkerSetup setup) =>
        kind == MemberKind.Chain ? Producer.Of(() => new ChainActor(setup)) : Producer.Of(() => new IslandActor(setup));

    // A switch, since a ReceiveActor builds its handlers anew for each of these short-lived actors.
    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case HostedRun alone:
                RunTask(() => RunAloneAsync(alone));
                break;
            case Leg leg:
                RunTask(() => AnswerAsync(leg));
                break;
            case Akka.Actor.ReceiveTimeout:
                Context.Parent.Tell(new WorkerActor.GuestIdle());
                break;
            default:
                Unhandled(message);
                break;
        }
    }

    private async Task RunAloneAsync(HostedRun alone)
    {
        await alone.AdvanceAsync().ConfigureAwait(ConfigureAwaitOptions.ContinueOnCapturedContext | ConfigureAwaitOptions.SuppressThrowing);
        if (!alone.HasEnded)
        {
            Self.Tell(alone);
            return;
        }

        Context.Parent.Tell(new WorkerActor.RunEnded(alone));
        Context.Stop(Self);
    }

    private async Task AnswerAsync(Leg leg)
    {
        var caller = Sender;
        using var ended = CancellationTokenSource.CreateLinkedTokenSource(leg.Cancellation, leg.Eviction);
        try
        {
            caller.Tell(await AdvanceAsync(leg.Request, ended.Token));
        }
        catch (Exception error)
        {
            state = null;
            caller.Tell(Responses.RefusalFor(error));
        }

        SetReceiveTimeout(WorkerActor.GuestIdleLimit);
    }

    private async Task<Response> AdvanceAsync(AdvanceMember request, CancellationToken cancellation)
    {
        if (request.State is not null)
        {
            run ??= await OpenAsync(request, cancellation);
            state = TeamCodec.Decode(request.State, marketAssets);
        }

        if (run is not { } search || state is not { } current || current.Epoch != request.FromEpoch)
        {
            return new Response { StateNeeded = new Nothing() };
        }

        current = search.Team.Migration.Receive(current, [.. request.Migrants.Select(migrant => TeamCodec.Decode(migrant, marketAssets))]);
        while (!current.Finished && current.Epoch < request.ToEpoch)
        {
            var from = current;
            current = await setup.Pool.RunAsync(
                request.Experiment.Id, () => TakeTurn(search, request, from), first: false, cancellation);
        }

        state = current;
        return new Response { Member = TeamCodec.Encode(current) };
    }

    private MemberState TakeTurn(IRun search, AdvanceMember request, MemberState current)
    {
        do
        {
            current = search.Advance(request.Member, current);
            setup.Pool.CountEpochs(1);
        }
        while (!current.Finished && current.Epoch < request.ToEpoch && !ComputePool.TurnIsOver);

        return current;
    }

    private async Task<IRun> OpenAsync(AdvanceMember request, CancellationToken cancellation)
    {
        var (opened, loaded) =
            await setup.OpenAsGuestAsync(request.Experiment, request.Run, request.Previous, cancellation);
        if (request.Member < 0 || request.Member >= opened.Team.Members.Length || opened.Team.Members[request.Member] != kind)
        {
            throw new InputException($"Run {request.Run} has no such member.");
        }

        marketAssets = loaded.MostAssets;
        var name = kind.Name();
        setup.Log.MemberHosted(request.Experiment.Id, request.Run, name, request.Member, request.FromEpoch);
        return opened;
    }

    /// <param name="Request">How far to go.</param>
    /// <param name="Cancellation">Set when the team no longer wants it.</param>
    /// <param name="Eviction">Set when this node no longer has room for it.</param>
    internal sealed record Leg(
        AdvanceMember Request, CancellationToken Cancellation = default, CancellationToken Eviction = default);
}
