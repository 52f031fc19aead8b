using ActorPortfolio.Cli.Frame;
using ActorPortfolio.Cluster.Storage;
using ActorPortfolio.Cluster.Wire;
using ActorPortfolio.Experiments;
using ActorPortfolio.Reports.Text;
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
    }.OfType<string>()) + (status.Note.Length > 0 ? $". {status.Note}" : "");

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

    /// <summary>A running run, and then its members if it has several.</summary>
    public static IEnumerable<string> LinesOf(TeamView team)
    {
        var schedule = team is { HasExpectedEpochs: true, HasBound: false } ? $" of {Whole(team.ExpectedEpochs)}" : "";
        var best = team.HasBest ? $", best {Cell.Significant(team.Best, 6)}" : "";
        var bound = team.HasBound ? $", bound {Cell.Significant(team.Bound, 6)}" : "";
        yield return $"run {team.Run} on {team.Node}: epoch {Whole(team.Epoch)}{schedule}{best}{bound}";
        if (team.MemberCount > 1)
        {
            var members = team.Members.Take(MostMembersInLine)
                .Select(member => $"{member.Kind} {member.Member}: {Cell.Significant(member.Best, 6)}");
            var unseen = team.MemberCount - MostMembersInLine;
            yield return "  " + string.Join(", ", members) + (unseen > 0 ? $" and {Whole(unseen)} more" : "");
        }
    }
}
