using System.Text.Json;
using System.Text.Json.Nodes;
using YamlDotNet.Serialization;

namespace ActorPortfolio.Faults.Tests;

public sealed class ComposeTests
{
    private const string Password = "a;made-up@pass/word";
    private const string Token = "a-made-up-token";

    [SystemFact(Needs.Compose | Needs.Namespaces | Needs.Postgres)]
    public void TheServicesFormAClusterThatScalesAndGivesTheSameResults()
    {
        using var bench = new Bench("compose");
        var spec = Path.GetFileName(Workload.Brief.Write(bench, 1));
        Tool.Run("chmod", "755", bench.Scratch.Root);
        var variables = $"POSTGRES_PASSWORD={Password}\nACTORPORTFOLIO_TOKEN={Token}\nSTUDIES={bench.Scratch.Root}\n";
        var yaml = new Deserializer().Deserialize(Configure(bench, variables).AwaitSuccess());
        var (services, network) = (JsonSerializer.SerializeToNode(yaml)!["services"]!.AsObject(), new Network(bench));
        var running = new Dictionary<string, (Container Container, Child Process)>();

        void Up(string name, string service)
        {
            foreach (var (needed, how) in services[service]!["depends_on"]?.AsObject() ?? [])
            {
                Up(needed, needed);
                Wait.Until($"{needed} to be ready", () => IsReady(running[needed], how!), 500);
            }

            if (!running.ContainsKey(name))
            {
                var container = new Container(bench, network, name, services[service]!);
                running[name] = (container, container.Start());
            }
        }

        services.Where(service => service.Value!["profiles"] is null).ToList().ForEach(service => Up(service.Key, service.Key));
        Up("worker-2", "worker");
        var nodes = running.Where(one => one.Key is not ("database" or "certificates" or "dashboard")).ToDictionary();
        foreach (var (name, (container, process)) in nodes)
        {
            Wait.Until($"{name} to be up", () => process.Log.Read().Any(one => one.Name == "node-up") || (!process.IsAlive && process.AwaitSuccess() is not null));
            Wait.Until($"{name} to be healthy", () => container.IsHealthy, 1000);
            Assert.Contains("mutual TLS", process.Errors, StringComparison.Ordinal);
        }

        // Each `up` runs it again.
        running["certificates"].Container.Start().AwaitSuccess();
        var client = new Container(bench, network, "client", services["client"]!);
        var results = client.Start("experiment", "run", spec, "--format", "json").AwaitJson();
        var shown = client.Start("cluster", "show", "--format", "json").AwaitJson()["nodes"]!.AsArray();

        Assert.Equal(Outcomes.Undisturbed(Workload.Brief, 1).Printed, Outcomes.Timeless(results));
        Assert.Equal(5, shown.Count(node => (string?)node!["status"] == "up"));
        Assert.Equal(2, shown.Count(node => (long?)node!["epochsDone"] > 0));
        Assert.Equal("1654\nca.pem\nnode.key\nnode.pem\n", nodes["worker"].Container.Exec("sh", "-c", "id -u; ls /certs/node; ls /certs/authority").AwaitSuccess());
        Assert.All(nodes.Values, node => Assert.DoesNotContain(Password, node.Process.Errors, StringComparison.Ordinal));

        AssertServesTheNodes(running["dashboard"], services["dashboard"]!, nodes["worker"].Container);

        var (leaver, leaving) = nodes["worker-2"];
        client.Start("cluster", "leave", $"{leaver.Machine.Address}:4053").AwaitSuccess();
        var exitCode = leaving.AwaitExit();
        Assert.DoesNotContain(nodes.Values, node => node.Container.RestartsAfter(exitCode));
        Assert.All(nodes.Values, node => Assert.True(node.Container.RestartsAfter(128 + (int)Signal.Kill)));

        var coordinators = nodes.Where(node => node.Key.StartsWith("coordinator", StringComparison.Ordinal)).Select(node => node.Value.Process).ToList();
        coordinators.ForEach(process => process.Send(Signal.Term));
        coordinators.ForEach(process => process.AwaitSuccess());
        Wait.Until("a worker without coordinators to be unhealthy", () => !nodes["worker"].Container.IsHealthy, 1000);
    }

    [SystemFact(Needs.Compose)]
    public void ThereIsNoDefaultPassword()
    {
        using var bench = new Bench("compose-without-password");
        var refused = Configure(bench, "");
        Assert.NotEqual(0, refused.AwaitExit());
        Assert.Contains("Put POSTGRES_PASSWORD in .env", refused.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public void WhatTheImageCopiesExistsAndIsNotIgnored()
    {
        var copied = Image.Instructions.Where(one => one.Name == "COPY" && !one.Arguments.StartsWith("--from", StringComparison.Ordinal))
            .SelectMany(one => one.Arguments.Split(' ')[..^1]).Select(path => path.TrimEnd('/')).Order(StringComparer.Ordinal).ToList();
        var admitted = File.ReadLines(Path.Combine(Repository.Root, ".dockerignore")).Where(line => line.StartsWith('!')).Select(line => line[1..]);
        Assert.Equal(copied, admitted.Order(StringComparer.Ordinal));
        Assert.All(copied, path => Assert.True(Path.Exists(Path.Combine(Repository.Root, path)), path));
    }

    private static void AssertServesTheNodes(
        (Container Container, Child Process) dashboard, JsonNode service, Container neighbour)
    {
        // A neighbour calls it by the service's name, as a Prometheus in the same network would.
        const string Scrape = $"""
            exec 3<>/dev/tcp/dashboard/4080
            printf 'GET /metrics HTTP/1.0\r\nHost: dashboard:4080\r\nAuthorization: Bearer {Token}\r\n\r\n' >&3
            grep -c '^actorportfolio_node_up.* 1$' <&3
            """;
        Wait.Until("the dashboard to be healthy", () => dashboard.Container.IsHealthy, 1000);

        Assert.Equal("5\n", neighbour.Exec("bash", "-c", Scrape).AwaitSuccess());
        Assert.DoesNotContain(Token, dashboard.Process.Errors, StringComparison.Ordinal);
        Assert.Contains("127.0.0.1", service["ports"]!.AsArray().Single()!.ToJsonString(), StringComparison.Ordinal);
    }

    private static Child Configure(Bench bench, string variables) => bench.Start("config", [
        "env", "-u", "POSTGRES_PASSWORD", "-u", "ACTORPORTFOLIO_TOKEN",
        "docker-compose", "--file", Path.Combine(Repository.Root, "docker-compose.yml"),
        "--env-file", bench.Scratch.Write(".env", variables), "--profile", "client", "config"]);

    private static bool IsReady((Container Container, Child Process) service, JsonNode dependency) =>
        (string?)dependency["condition"] == "service_healthy" ? service.Container.IsHealthy : service.Process.AwaitSuccess() is not null;
}
