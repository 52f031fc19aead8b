using ActorPortfolio.Cli.Frame;
using ActorPortfolio.Cluster.Storage;
using ActorPortfolio.Cluster.Wire;
using ActorPortfolio.Reports.Text;

namespace ActorPortfolio.Cli.Clusters;

/// <summary>An experiment's progress in words.</summary>
internal static class StatusText
{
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

    public static string[] Lines(ExperimentStatus status) =>
        [Line(status), .. status.Warnings.Concat(status.Workers.Select(Load)).Select(line => "  " + line)];

    public static string Load(NodeView node) => $"{node.Address}: {node.BusyThreads} of {node.Threads} threads busy, {Cell.Whole(node.RunsDone)} runs and {Cell.Whole(node.EpochsDone)} epochs done";
}
