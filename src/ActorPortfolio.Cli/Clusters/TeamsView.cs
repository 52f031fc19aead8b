using System.Text.Json;
using ActorPortfolio.Cluster.Wire;
using ActorPortfolio.Reports;
using ActorPortfolio.Reports.Text;

namespace ActorPortfolio.Cli.Clusters;

/// <summary>The result of <c>experiment teams</c>.</summary>
internal sealed class TeamsView(ExperimentStatus status) : IResultView
{
    public IReadOnlyList<string> Warnings => status.Warnings;

    /// <summary>A member is at its team's home unless the team is spread.</summary>
    public static string NodeOf(TeamView team, MemberView member) => member.Node.Length > 0 ? member.Node : team.Node;

    public void WriteTable(TextWriter output)
    {
        var table = TableOf("Run", "Member", "Kind", "Epoch", "Best", "Finished", "Node");
        if (table.Rows.Count > 0)
        {
            table.WriteText(output);
        }
        else
        {
            output.WriteLine(
                $"No team of {status.Id}, which is {status.Status}, is in sight. Only running nodes know their teams, "
                + "and --cluster names them.");
        }
    }

    public void WriteCsv(TextWriter output) =>
        TableOf("run", "member", "kind", "epoch", "best", "finished", "node").WriteCsv(output);

    public void WriteJson(Utf8JsonWriter json)
    {
        json.WriteStartObject();
        json.WriteString("id", status.Id);
        json.WriteString("status", status.Status);
        json.WriteTeams(status.Teams);
        json.WriteEndObject();
    }

    private Table TableOf(params IReadOnlyList<string> headers)
    {
        var table = new Table(headers);
        foreach (var team in status.Teams)
        {
            foreach (var member in team.Members)
            {
                table.Add(
                    Cell.Digits(team.Run),
                    Cell.Digits(member.Member),
                    member.Kind,
                    Cell.Whole(member.Epoch),
                    Cell.Significant(member.Best, 7),
                    member.Finished ? "true" : "false",
                    NodeOf(team, member));
            }
        }

        return table;
    }
}
