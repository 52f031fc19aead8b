using ActorPortfolio.Cluster.Wire;
using ActorPortfolio.Runs.Teams;
using ActorPortfolio.Search;

namespace ActorPortfolio.Cluster.Work;

/// <summary>What operators see of one run. Its thread tells the news, and the worker may read at any moment.</summary>
internal sealed class TeamMonitor
{
    public const int MostMembers = 32;
    public const int MostMigrations = 32;

    private readonly Lock gate = new();
    private readonly Queue<Transfer> recent = new();
    private RunStatus? proving;

    public void Note(TeamSnapshot barrier)
    {
        lock (gate)
        {
            foreach (var transfer in barrier.Transfers)
            {
                if (recent.Count == MostMigrations)
                {
                    recent.Dequeue();
                }

                recent.Enqueue(transfer);
            }
        }
    }

    /// <summary>After the search, the wait for a bound that several runs share has the news.</summary>
    public void Note(RunStatus status)
    {
        lock (gate)
        {
            proving = status.Bound is null ? null : status;
        }
    }

    /// <param name="run">The run.</param>
    /// <param name="barrier">Its latest snapshot.</param>
    /// <param name="hosts">The nodes that its members are dealt over; none if it runs whole.</param>
    public TeamView Describe(IRun run, TeamSnapshot barrier, IReadOnlyList<string> hosts)
    {
        var progress = barrier.Progress;
        var view = new TeamView
        {
            Epoch = progress.Epoch,
            Evaluations = progress.Evaluations,
            MemberCount = barrier.Members.Length,
            Members = { barrier.Members.Take(MostMembers).Select(DescribeMember) },
            ConvergenceEvaluations = { progress.Gains.Select(gain => gain.Evaluations) },
            ConvergenceValues = { progress.Gains.Select(gain => run.ValueOf(gain.Cost)) },
        };
        if (progress.Best is { } best)
        {
            view.Best = run.ValueOf(best.Cost);
        }

        if (run.Team.ExpectedEpochs is { } expected)
        {
            view.ExpectedEpochs = expected;
        }

        AddNews(run, progress, view);
        return view;

        MemberView DescribeMember(MemberState state, int member) => new()
        {
            Member = member,
            Kind = run.Team.Members[member].Name(),
            Epoch = state.Epoch,
            Best = run.ValueOf(state.Best.Cost),
            Finished = state.Finished,
            Node = hosts.Count > 0 ? hosts[member % hosts.Count] : "",
        };
    }

    private void AddNews(IRun run, TeamProgress progress, TeamView view)
    {
        lock (gate)
        {
            view.Migrations.AddRange(recent.Select(transfer => TraceCodec.Encode(transfer.Traced(run))));
            if ((progress.Proof is { } own ? RunStatus.Of(run, progress, own.Bound) : proving) is { } status)
            {
                ProofViews.Fill(view, status);
            }
        }
    }
}
