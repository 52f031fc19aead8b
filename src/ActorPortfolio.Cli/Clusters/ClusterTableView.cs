using System.Text.Json;
using ActorPortfolio.Cluster.Wire;
using ActorPortfolio.Experiments;
using ActorPortfolio.Reports;
using ActorPortfolio.Reports.Text;

namespace ActorPortfolio.Cli.Clusters;

/// <summary>The result of <c>cluster show</c>.</summary>
internal sealed class ClusterTableView(ClusterView cluster) : IResultView
{
    public IReadOnlyList<string> Warnings =>
        [.. cluster.Nodes.SelectMany(node => node.Warnings).Prepend(cluster.Note).Where(text => text.Length > 0)];

    public void WriteTable(TextWriter output)
    {
        var table = new Table("Address", "Roles", "Status", "Threads", "Busy", "Runs", "Epochs", "Running", "Memory");
        foreach (var node in cluster.Nodes)
        {
            var status = node.Reachable ? node.Status : $"{node.Status}, unreachable";
            table.Add([node.Address, RolesOf(node), status, .. LoadOf(node)]);
        }

        table.WriteText(output);
        if (Running() is { Rows.Count: > 0 } running)
        {
            output.WriteLine();
            running.WriteText(output);
        }
    }

    public void WriteCsv(TextWriter output)
    {
        var table = new Table(
            "address", "roles", "status", "reachable", "activeCoordinator",
            "threads", "busyThreads", "runsDone", "epochsDone", "runsRunning", "residentBytes");
        foreach (var node in cluster.Nodes)
        {
            Cell[] flags = [node.Reachable ? "true" : "false", node.ActiveCoordinator ? "true" : "false"];
            table.Add([node.Address, string.Join(',', node.Roles), node.Status, .. flags, .. LoadOf(node)]);
        }

        table.WriteCsv(output);
    }

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteStartObject();
        json.WriteObjects("nodes", cluster.Nodes, node =>
        {
            json.WriteString("address", node.Address);
            json.WriteStrings("roles", node.Roles);
            json.WriteString("status", node.Status);
            json.WriteBoolean("reachable", node.Reachable);
            json.WriteBoolean("activeCoordinator", node.ActiveCoordinator);
            json.WriteLoadFields(node);
            json.WriteStrings("warnings", node.Warnings);
        });
        json.WriteString("note", cluster.Note.Length > 0 ? cluster.Note : null);
        json.WriteEndObject();
    }

    private static string RolesOf(NodeView node) => string.Join(
        ", ", node.Roles.Select((role, index) => index == 0 && node.ActiveCoordinator ? $"{role} (active)" : role));

    private static Cell[] LoadOf(NodeView node) =>
    [
        Cell.Whole(node.Threads),
        Cell.Whole(node.BusyThreads),
        Cell.Whole(node.RunsDone),
        Cell.Whole(node.EpochsDone),
        Cell.Whole(node.RunsRunning),
        node.Usage?.ResidentBytes is { } bytes
            ? Cell.Whole(bytes) with { Shown = Footprint.InMegabytes(bytes) }
            : Cell.Missing,
    ];

    private Table Running()
    {
        var table = new Table("Node", "Experiment", "Run", "Epoch", "Best");
        foreach (var node in cluster.Nodes)
        {
            foreach (var run in node.Running)
            {
                var best = Cell.Significant(run.HasBest ? run.Best : null, 6);
                table.Add(node.Address, run.Experiment, Cell.Digits(run.Run), Cell.Whole(run.Epoch), best);
            }
        }

        return table;
    }
}
