using System.Text.Json;
using ActorPortfolio.Cluster.Wire;
using ActorPortfolio.Runs;
using ActorPortfolio.Runs.Teams;
using Google.Protobuf;

namespace ActorPortfolio.Cluster.Tests;

public class TraceCodecTests
{
    private const int Assets = 12;

    private static readonly OptimizeOptions Options = new OptimizeOptions
    {
        Objective = "variance",
        MaxAssets = 3,
        Epochs = 140,
        Trace = true,
        Team = [new("memetic"), new("genpo"), new TeamMember("ta").With("thresholds", "200"), new("genpo")],
    }.With("patience", "1000").With("population", "4").With("exchange-every", "1").With("migrants", "4");

    [Fact]
    public void A_run_that_is_resumed_from_a_stored_checkpoint_has_the_trace_of_an_unbroken_one()
    {
        var run = SearchPlan.Create(SyntheticMarket.Estimated(Assets, 90), Options).Open(seed: 1);
        List<TeamSnapshot> barriers = [];
        var whole = TeamRunner.Run(run, new RunControl(), observe: barriers.Add).Trace;
        foreach (var epoch in new[] { 1, 5, 60, 130 })
        {
            var stored = CheckpointRecord.Parser.ParseFrom(TeamCodec.Encode(0, barriers[epoch - 1]).ToByteArray());
            var resumed = TeamRunner.Run(run, new RunControl(), TeamCodec.Decode(stored, Assets)).Trace;
            Assert.Equal(JsonSerializer.Serialize(whole), JsonSerializer.Serialize(resumed));
        }

        var damaged = TraceCodec.Encode(whole)!;
        damaged.Members[1].Best.RemoveAt(0);
        Assert.Throws<InvalidDataException>(() => TraceCodec.Decode(damaged));
    }
}
