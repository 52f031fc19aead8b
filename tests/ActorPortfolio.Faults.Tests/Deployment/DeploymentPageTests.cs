using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace ActorPortfolio.Faults.Tests;

public sealed partial class DeploymentPageTests
{
    private const string Checkout = "/srv/checkout";
    private const string NodeLog = "/var/log/actorportfolio.log";

    [SystemFact(Needs.Namespaces | Needs.Postgres)]
    public void TheCommandsOfThePageLeadToAWatchedExperiment()
    {
        using var bench = new Bench("deployment-page");
        var network = new Network(bench);
        var workstation = network.AddWithOwnDisk("workstation");
        var nodes = Enumerable.Range(1, 4).Select(number => network.AddWithOwnDisk($"node{number}")).ToList();
        PrepareWorkstation(workstation, nodes);
        nodes.ForEach(PrepareNode);

        var watched = "";
        foreach (Match block in Block().Matches(File.ReadAllText(Path.Combine(Repository.Root, "docs", "deployment.md"))))
        {
            var hosts = nodes.Append(workstation).Where(host => block.Groups["where"].Value.Contains(host.Name, StringComparison.Ordinal)).ToList();
            Assert.NotEmpty(hosts);
            foreach (var shell in hosts.ConvertAll(host => Type(bench, host, block.Groups["commands"].Value)))
            {
                shell.AwaitSuccess();
                watched += shell.Errors;
            }

            // A person takes that long to turn to the next step.
            nodes.Where(node => File.Exists(node.PathOf(NodeLog))).ToList().ForEach(node => AwaitUp(bench, node));
        }

        var shown = Type(bench, workstation, "actorportfolio cluster show --cluster $NODES --format json").AwaitJson()["nodes"]!.AsArray();
        var status = Type(bench, workstation, "actorportfolio experiment status first --cluster $NODES --format json").AwaitJson();
        Assert.Equal(nodes.Select(node => $"{node.Address}:4053 up"), shown.Select(node => $"{node!["address"]} {node["status"]}"));
        Assert.Equal(("finished", 64, 0), ((string?)status["status"], (int)status["runsDone"]!, (int)status["runsFailed"]!));
        Assert.Contains("of 64", watched, StringComparison.Ordinal);
        Assert.Contains("<svg", File.ReadAllText(workstation.PathOf("/root/cluster/first.html")), StringComparison.Ordinal);
        Assert.Contains("journal", nodes[0].Run("pg_restore", "--list", "/root/actorportfolio.dump"), StringComparison.Ordinal);
        Assert.All(nodes, node => Assert.Equal("ca.pem\nnode.key\nnode.pem\n", node.Run("ls", "/opt/actorportfolio/certs")));
    }

    [Fact]
    public void TheUnitLetsANodeThatHasLeftStayAway()
    {
        var unit = File.ReadLines(Path.Combine(Repository.Root, "cluster-config/machines/actorportfolio.service"));
        var policy = Assert.Single(unit, line => line.StartsWith("Restart=", StringComparison.Ordinal));
        Assert.Equal("Restart=on-failure", policy);
    }

    // Exported variables last from one block to the next, as in one terminal.
    private static Child Type(Bench bench, Machine host, string commands) => bench.Start(host.Name, [
        .. host.Prefix, .. StandIns.Environment, "bash", "-e", "-o", "pipefail", "-c", $"touch ~/exports; . ~/exports; cd {Checkout} 2>/dev/null || cd\n{commands}\nexport -p > ~/exports"]);

    private static void PrepareWorkstation(Machine workstation, List<Machine> nodes)
    {
        StandIns.Install(workstation);
        workstation.Mount(Path.GetDirectoryName(Bench.Program)!, "/published", readOnly: true);
        workstation.Run("mkdir", "-p", "/machines", Checkout + "/src/ActorPortfolio.Cli");
        nodes.ForEach(node => File.WriteAllText(workstation.PathOf("/machines/" + node.Name), string.Join(' ', node.Prefix)));
        Tool.Run("cp", "-r", Path.Combine(Repository.Root, "cluster-config"), Path.Combine(Repository.Root, "examples"), workstation.PathOf(Checkout));

        var paper = workstation.PathOf(Checkout + "/examples/paper.json");
        var shorter = JsonNode.Parse(File.ReadAllText(paper))!;
        shorter["repetitions"] = 2;
        File.WriteAllText(paper, shorter.ToJsonString());
    }

    // As Debian's installer leaves it, a machine's own name leads to loopback.
    private static void PrepareNode(Machine node)
    {
        StandIns.Install(node);
        node.Run("sh", "-ec", """hosts=$(grep -vw "$0" /etc/hosts); umount /etc/hosts; printf '%s\n127.0.1.1 %s\n' "$hosts" "$0" > /etc/hosts""", node.Name);
    }

    private static void AwaitUp(Bench bench, Machine node)
    {
        try
        {
            Wait.Until($"{node.Name} to be up; see {bench.Logs}", () => File.ReadAllText(node.PathOf(NodeLog)).Contains("\"node-up\"", StringComparison.Ordinal));
        }
        finally
        {
            File.WriteAllText(Path.Combine(bench.Logs, node.Name + "-service.log"), File.ReadAllText(node.PathOf(NodeLog)));
        }
    }

    [GeneratedRegex("```sh\n# On (?<where>[^\n]+)\n(?<commands>.*?)```", RegexOptions.Singleline)]
    private static partial Regex Block();
}
