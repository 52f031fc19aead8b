using System.Runtime.Serialization;
using System.Text;
using ActorPortfolio.Cluster.Clients;
using ActorPortfolio.Cluster.Nodes;
using ActorPortfolio.Cluster.Storage;
using ActorPortfolio.Cluster.Wire;
using ActorPortfolio.Experiments;
using Akka.Actor;
using Akka.Cluster.Tools.Singleton;
using Akka.Hosting;
using Google.Protobuf;

namespace ActorPortfolio.Cluster.Tests;

public sealed class UntrustedInputTests : IDisposable
{
    private static readonly byte[] CanaryJson = Encoding.UTF8.GetBytes($$"""{"$type":"{{typeof(Canary).AssemblyQualifiedName}}"}""");

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_node_reads_only_its_own_messages_gossip_and_the_singletons_hand_over()
    {
        var settings = new NodeSettings { Store = folder.Store(), IsWorker = false };
        using var parts = new NodeParts(settings, await Store.OpenAsync(folder.Store()), new LogLines().Logger);
        await using var host = await ActorHost.StartAsync(
            parts, akka => akka.WithMembership(parts, NodeAddress.Choose(settings)).AddHocon(ClusterSingleton.DefaultConfig(), HoconAddMode.Append));
        var (serialization, config) = (host.System.Serialization, host.System.Settings.Config);

        var open = config.GetConfig("akka.actor.serializers").AsEnumerable().Where(entry => !entry.Value.GetString().Contains("Refusing", StringComparison.Ordinal));
        Assert.Equal(["akka-cluster", "akka-containers", "akka-singleton", "wire"], open.Select(entry => entry.Key).Order(StringComparer.Ordinal));

        // Serializer 0 is Akka's for null, and reads nothing.
        foreach (var id in Enumerable.Range(-10, 100).Append(WireSerializer.Id).Except([0]))
        {
            Assert.ThrowsAny<Exception>(() => serialization.Deserialize(CanaryJson, id, typeof(Canary).AssemblyQualifiedName));
            Assert.ThrowsAny<Exception>(() => serialization.Deserialize(CanaryJson, id, ""));
        }

        Assert.Equal(0, Canary.Made);
        Assert.All(new object[] { new RequestChunk(), new PullChunk(), new ResponseChunk(), new RunsRecorded() }, message => Assert.IsType<WireSerializer>(serialization.FindSerializerFor(message)));
        Assert.All(new object[] { "text", PoisonPill.Instance, new Request(), new Version() }, message => Assert.Throws<SerializationException>(() => serialization.Serialize(message)));
    }

    [Fact]
    public async Task A_node_checks_a_submission_itself_and_opens_no_path_in_it()
    {
        await using var node = await TestNode.UpAsync(new NodeSettings { Store = folder.Store() });
        var data = SimulatedSource.Data;
        var groups = folder.Write("groups.csv", $"asset,group\n{data.Assets[0]},Banks\n");
        (ExperimentPlan Plan, string Reason)[] refused =
        [
            (SimulatedSource.PlanOf(1, new ExperimentCell([new("groups", groups)])), "does not carry its content"),
            (SimulatedSource.PlanOf(1, new ExperimentCell([new("algoritm", "ta")])), "Did you mean 'algorithm'?"),
            (SimulatedSource.PlanOf(1, new ExperimentCell([new("max-weight", "1%")])), "max-weight"),
            (SimulatedSource.PlanOf(1_000_001), "1,000,000"),
            (new ExperimentPlan { Name = "other", DataHash = new string('0', 64), Cells = [new([])] }, "not the data"),
        ];
        foreach (var (plan, reason) in refused)
        {
            Assert.Contains(reason, (await Assert.ThrowsAsync<InputException>(() => node.Client.SubmitAsync("e", plan, data))).Message, StringComparison.Ordinal);
        }

        await Assert.ThrowsAsync<InputException>(() => node.Client.SubmitAsync("../e", SimulatedSource.PlanOf(1), data));
        await Assert.ThrowsAsync<InputException>(() => node.Cluster.CallAsync(new Request { FetchBlob = groups }));
        Assert.Empty(await node.Client.ListAsync());

        await using var connection = await NodeConnection.OpenAsync(node.Address, null, default);
        await connection.SendAsync(1, "", ByteString.CopyFrom(CanaryJson), default);
        Assert.Equal("up", (await connection.CallAsync(new Request { Hello = new Nothing() })).Greeting.Status);
        Assert.Equal(0, Canary.Made);
    }

    /// <summary>Counts how often something has built it from its name.</summary>
    private sealed class Canary
    {
        private static int made;

        public Canary() => Interlocked.Increment(ref made);

        public static int Made => made;
    }
}
