using System.Collections.Concurrent;
using System.Diagnostics;
using ActorPortfolio.Cluster.Diagnostics;
using ActorPortfolio.Cluster.Wire;
using ActorPortfolio.Modeling;
using ActorPortfolio.Runs.Teams;
using ActorPortfolio.Search;

namespace ActorPortfolio.Cluster.Work;

/// <summary>Takes a team whose members are actors on several nodes from one barrier to the next, and routes its migrants.</summary>
internal sealed class SpreadTeam(HostedRun run, TeamRules rules, WorkerSetup setup)
{
    /// <summary>Teams that seldom exchange still meet about this often, for checkpoints and new placements.</summary>
    private const double LongestLegSeconds = 1;

    /// <summary>How long a node that did not answer is left alone.</summary>
    public const long ShunMilliseconds = 10_000;

    private readonly string id = Guid.NewGuid().ToString("N");
    private readonly string?[] seats = new string?[rules.Members.Length];
    private readonly ConcurrentDictionary<string, long> shunnedUntil = [];
    private Portfolio[][] arrivals = [];
    private TeamSnapshot? lastBarrier;

    /// <summary>A member whose node does not answer is computed again on this one.</summary>
    public async Task MeetAsync(TeamSnapshot from, IReadOnlyList<string> hosts)
    {
        if (!ReferenceEquals(from, lastBarrier))
        {
            // The team has run whole since, so no member actor is up to date.
            Array.Clear(seats);
        }

        var started = Stopwatch.GetTimestamp();
        var leg = run.EpochSeconds > 0 ? Math.Clamp(LongestLegSeconds / run.EpochSeconds, 1, 1e6) : rules.Migration.Every is <= 16 and var every ? every : 1;
        var toEpoch = (int)Math.Min(rules.NextBarrier(from.Progress), from.Progress.Epoch + leg);
        var members = await Task.WhenAll(from.Members.Select((state, member) =>
            state.Finished ? Task.FromResult(state) : AdvanceAsync(member, state, toEpoch, hosts[member % hosts.Count])));
        var seconds = Stopwatch.GetElapsedTime(started).TotalSeconds;
        (lastBarrier, arrivals) = run.Reach(from.Progress, members, seconds);
    }

    private async Task<MemberState> AdvanceAsync(int member, MemberState state, int toEpoch, string host)
    {
        if (host != setup.Peers.Self && Environment.TickCount64 >= shunnedUntil.GetValueOrDefault(host))
        {
            try
            {
                return await CallAsync(member, state, toEpoch, host);
            }
            catch (Exception error) when (!run.Cancellation.IsCancellationRequested)
            {
                shunnedUntil[host] = Environment.TickCount64 + ShunMilliseconds;
                setup.Log.MemberMoved(run.Experiment.Id, run.Assignment.Run, member, host, error.Message);
            }
        }

        return await CallAsync(member, state, toEpoch, setup.Peers.Self);
    }

    private async Task<MemberState> CallAsync(int member, MemberState state, int toEpoch, string host)
    {
        var (node, seated) = (setup.Peers.At(host), seats[member] == host);
        seats[member] = null;
        var response = seated ? await AskAsync(withState: false) : null;
        if (response?.Member is null)
        {
            response = await AskAsync(withState: true);
        }

        var reached = TeamCodec.Decode(response.Member ?? throw new InvalidDataException("The member did not answer with its state."), run.MarketAssets);
        seats[member] = host;
        return reached;

        Task<Response> AskAsync(bool withState) =>
            node.CallAsync(RequestFor(member, state, toEpoch, withState), run.Cancellation);
    }

    private Request RequestFor(int member, MemberState state, int toEpoch, bool withState) => new()
    {
        AdvanceMember = new AdvanceMember
        {
            Experiment = run.Experiment,
            Run = run.Assignment.Run,
            Team = id,
            Member = member,
            Island = rules.Members[member] == MemberKind.Island,
            FromEpoch = state.Epoch,
            ToEpoch = toEpoch,
            State = withState ? TeamCodec.Encode(state) : null,
            Previous = withState ? run.Assignment.Previous : null,
            Migrants = { withState ? [] : arrivals[member].Select(TeamCodec.Encode) },
        },
    };
}
