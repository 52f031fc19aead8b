using System.Text.Json;
using ActorPortfolio.Cluster.Wire;
using ActorPortfolio.Reports.Text;
using ActorPortfolio.Reports.Traces;

namespace ActorPortfolio.Cli.Clusters;

/// <summary>The JSON of nodes and running teams, which several operator commands share.</summary>
internal static class MonitoringJson
{
    /// <summary>Writes into an object that the caller has opened.</summary>
    public static void WriteLoadFields(this Utf8JsonWriter json, NodeView node)
    {
        json.WriteNumber("threads", node.Threads);
        json.WriteNumber("busyThreads", node.BusyThreads);
        json.WriteNumber("runsHeld", node.RunsHeld);
        json.WriteNumber("runsRunning", node.RunsRunning);
        json.WriteNumber("runsDone", node.RunsDone);
        json.WriteNumber("epochsDone", node.EpochsDone);
        json.WriteNumber("memoryBytes", node.MemoryBytes);
        WriteUsage(json, node.Usage);
        json.WriteObjects("running", node.Running, run =>
        {
            json.WriteString("experiment", run.Experiment);
            json.WriteNumber("run", run.Run);
            json.WriteNumber("epoch", run.Epoch);
            json.WriteFinite("best", run.HasBest ? run.Best : null);
        });
    }

    public static void WriteTeams(this Utf8JsonWriter json, IEnumerable<TeamView> teams) =>
        json.WriteObjects("teams", teams, team => WriteTeam(json, team));

    public static void WriteConvergence(this Utf8JsonWriter json, IEnumerable<ProgressPoint> points) =>
        json.WriteObjects("convergence", points, point =>
        {
            json.WriteNumber("seconds", point.Seconds);
            json.WriteNumber("runsDone", point.RunsDone);
            json.WriteFinite("best", point.HasBest ? point.Best : null);
        });

    private static void WriteTeam(Utf8JsonWriter json, TeamView team)
    {
        json.WriteNumber("run", team.Run);
        json.WriteString("node", team.Node);
        json.WriteNumber("epoch", team.Epoch);
        json.WriteFinite("expectedEpochs", team.HasExpectedEpochs ? team.ExpectedEpochs : null);
        json.WriteNumber("evaluations", team.Evaluations);
        json.WriteFinite("best", team.HasBest ? team.Best : null);
        json.WriteFinite("bound", team.HasBound ? team.Bound : null);
        json.WriteFinite("gap", team.HasGap ? team.Gap : null);
        json.WriteFinite("nodes", team.HasNodes ? team.Nodes : null);
        json.WriteNumber("memberCount", team.MemberCount);
        json.WriteObjects("members", team.Members, member =>
        {
            json.WriteNumber("member", member.Member);
            json.WriteString("kind", member.Kind);
            json.WriteNumber("epoch", member.Epoch);
            json.WriteFinite("best", member.Best);
            json.WriteBoolean("finished", member.Finished);
            json.WriteString("node", TeamsView.NodeOf(team, member));
        });
        json.WriteMigrations("migrations", team.Migrations.Select(TraceCodec.Decode));
        var curve = team.ConvergenceEvaluations.Zip(team.ConvergenceValues, (work, best) => (Work: work, Best: best));
        json.WriteObjects("convergence", curve, point =>
        {
            json.WriteNumber("evaluations", point.Work);
            json.WriteFinite("best", point.Best);
        });
    }

    private static void WriteUsage(Utf8JsonWriter json, NodeUsage? usage)
    {
        if (usage is null)
        {
            json.WriteNull("usage");
            return;
        }

        json.WriteStartObject("usage");
        json.WriteNumber("residentBytes", usage.ResidentBytes);
        json.WriteNumber("heapBytes", usage.HeapBytes);
        json.WriteNumber("cpuSeconds", usage.CpuSeconds);
        json.WriteNumber("uptimeSeconds", usage.UptimeSeconds);
        json.WriteNumber("runSeconds", usage.RunSeconds);
        json.WriteNumber("rejoins", usage.Rejoins);
        json.WriteNumber("runsRecorded", usage.RunsRecorded);
        json.WriteNumber("runsFailed", usage.RunsFailed);
        json.WriteNumber("runsReassigned", usage.RunsReassigned);
        json.WriteNumber("checkpoints", usage.Checkpoints);
        json.WriteNumber("storeErrors", usage.StoreErrors);
        json.WriteEndObject();
    }
}
