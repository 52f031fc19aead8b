using ActorPortfolio.Cli.Frame;
using ActorPortfolio.Cluster.Storage;
using ActorPortfolio.Cluster.Wire;
using ActorPortfolio.Experiments;
using ActorPortfolio.Reports.Portfolios;
using ActorPortfolio.Reports.Text;
using ActorPortfolio.Runs.Teams;
using static ActorPortfolio.Text.Phrases;

namespace ActorPortfolio.Cli.Clusters;

/// <summary>An experiment's progress in words.</summary>
internal static class StatusText
{
    private const int MostMembersInLine = 6;

    public static string Runs(ExperimentStatus status) =>
        $"{Cell.Whole(status.RunsDone)} of {Cell.Whole(status.RunsTotal)} runs ({100L * status.RunsDone / Math.Max(1, status.RunsTotal)}%)"
        + (status.RunsFailed > 0 ? $", {Cell.Whole(status.RunsFailed)} failed" : "");

    public static string Line(ExperimentStatus status) => string.Join(", ", new[]
    {
        Runs(status),
        status.Status == Statuses.Running ? null : status.Status,
        status is { HasSecondsLeft: true, Note: "" } ? $"about {ProgressLine.Clock(status.SecondsLeft)} left" : null,
        status.HasBest ? $"best {status.BestMeasure} {Cell.Significant(status.Best, 6)}" : null,
    }.OfType<string>()) + OnlyProof(status) + (status.Note.Length > 0 ? $". {status.Note}" : "");

    public static string[] Lines(ExperimentStatus status)
    {
        string[] details = [.. status.Warnings, .. status.Workers.Select(Load), .. status.Teams.SelectMany(LinesOf)];
        return [Line(status), .. details.Select(line => "  " + line)];
    }

    public static string Load(NodeView node)
    {
        var memory = node.Usage is { } usage ? $"{Footprint.InMegabytes(usage.ResidentBytes)}, " : "";
        return $"{node.Address}: {node.BusyThreads} of {node.Threads} threads busy, {memory}"
            + $"{Counted(node.RunsRunning, "run")} running, {Whole(node.RunsDone)} runs and "
            + $"{Whole(node.EpochsDone)} epochs done";
    }

    /// <summary>
    /// Such as ", bound 4.3122, gap 0.51%, 120,300 nodes", to follow a value; nothing outside a proof.
    /// </summary>
    public static string Proof(RunStatus? status) =>
        (status?.Bound is { } bound ? $", bound {Cell.Significant(bound, 7)}" : "")
        + (status?.Gap is { } gap ? $", gap {Wording.RoundedUp(gap)}" : "")
        + (status?.Nodes is { } nodes ? $", {Counted(nodes, "node")}" : "");

    /// <summary>A running run, and then its members if it has several.</summary>
    public static IEnumerable<string> LinesOf(TeamView team)
    {
        var schedule = team.HasExpectedEpochs ? $" of {Whole(team.ExpectedEpochs)}" : "";
        var home = team.Node.Length > 0 ? $" on {team.Node}" : "";
        var best = team.HasBest ? $", best {Cell.Significant(team.Best, 6)}" : "";
        var proving = ProofViews.StatusOf(team);
        yield return $"run {team.Run}{home}: epoch {Whole(team.Epoch)}{schedule}{best}{Proof(proving)}";
        if (team.MemberCount > 1 && proving is null)
        {
            var members = team.Members.Take(MostMembersInLine)
                .Select(member => $"{member.Kind} {member.Member}: {Cell.Significant(member.Best, 6)}");
            var unseen = team.MemberCount - MostMembersInLine;
            yield return "  " + string.Join(", ", members) + (unseen > 0 ? $" and {Whole(unseen)} more" : "");
        }
    }

    /// <summary>An experiment of one run has nothing to count but its proof.</summary>
    private static string OnlyProof(ExperimentStatus status) =>
        status is { RunsTotal: 1, HasBest: true, Teams: [var team] } ? Proof(ProofViews.StatusOf(team)) : "";
}
