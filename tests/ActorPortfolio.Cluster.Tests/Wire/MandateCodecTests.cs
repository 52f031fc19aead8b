using System.Text.Json;
using ActorPortfolio.Cluster.Clients;
using ActorPortfolio.Cluster.Wire;
using ActorPortfolio.Experiments;
using ActorPortfolio.Limits;
using ActorPortfolio.Options;
using Google.Protobuf;

namespace ActorPortfolio.Cluster.Tests;

public sealed class MandateCodecTests
{
    private static readonly AssetGroup Group =
        new("Banks", ["A", "B"]) { IsMinGiven = true, IsMaxGiven = true, MinAssets = 0, MaxAssets = 2 };

    private static readonly MandateTables Tables = new()
    {
        Bounds =
        {
            ["b"] = [new("A") { Min = -0.2, BuyIn = 0 }, new("B") { Max = 0 }],
            ["other"] = [new("A") { Min = 0 }],
        },
        Exposures = { ["e"] = [new("beta", [new("A", 0.1 + 0.2)]) { Min = 0 }, new("esg", [new("B", 7)]) { Max = 0 }] },
        RiskBudgets = { ["r"] = [new("B", 3), new("A", 1)] },
        Means = { ["m"] = [new("A", 1.0 / 3), new("B", -0.1)] },
        Covariances = { ["c"] = new(["B", "A"], [[0.09, 1.0 / 70], [1.0 / 70, 0.04]]) },
        Views = { ["v"] = [new("A", 0.1 + 0.2), new("B", 0) { Versus = "A", Confidence = 0 }] },
    };

    [Fact]
    public void A_plan_survives_with_every_file()
    {
        var plan = PlanWith(Tables);

        var back = PlanCodec.Decode(PlanCodec.Encode(plan));

        var sent = plan.SettingsOf(0);
        var received = back.SettingsOf(0);
        Assert.Equal(Tables.Bounds["b"], received.Optimize.Bounds);
        Assert.Equal(Json(Tables.Exposures["e"]), Json(received.Optimize.Exposures));
        Assert.Equal(Tables.RiskBudgets["r"], received.Optimize.RiskBudgets);
        Assert.Equal(Tables.Means["m"], received.Market.OwnMeans);
        Assert.Equal(Tables.Views["v"], back.Tables.Views["v"]);
        Assert.Equal(Json(Group), Json(Assert.Single(received.Optimize.Groups)));
        Assert.Equal(Json(sent), Json(received));
        Assert.Equal([0.09, 1.0 / 70], received.Market.OwnCovariance!.Row(0).ToArray());
        Assert.Equal([1.0 / 70, 0.04], received.Market.OwnCovariance.Row(1).ToArray());
        Assert.Equal(PlanCodec.Encode(plan), PlanCodec.Encode(back));
    }

    [Fact]
    public void The_order_in_which_files_were_read_changes_no_byte() => Assert.Equal(
        PlanCodec.Encode(PlanWith(Tables)),
        PlanCodec.Encode(PlanWith(Tables with { Bounds = Tables.Bounds.Reverse().ToDictionary() })));

    [Fact]
    public void A_plan_that_lacks_a_file_is_refused() =>
        Assert.Throws<InputException>(() => PlanWith(Tables with { Means = [] }).SettingsOf(0));

    [Fact]
    public void A_damaged_covariance_is_refused()
    {
        var record = PlanRecord.Parser.ParseFrom(PlanCodec.Encode(PlanWith(Tables)));
        var triangle = record.Tables.Covariances[0].LowerTriangle;

        triangle[0] = double.NaN;
        Assert.Throws<InputException>(() => PlanCodec.Decode(record.ToByteString()));
        triangle.RemoveAt(0);
        Assert.Throws<InputException>(() => PlanCodec.Decode(record.ToByteString()));
    }

    [Theory]
    [InlineData("study")]
    [InlineData("backtest")]
    public async Task A_plan_of_format_1_opens_and_keeps_its_bytes(string id)
    {
        using var folder = new ScratchFolder();
        var fixture = Path.Combine(Repository.Root, "tests", "ActorPortfolio.Cluster.Tests", "Storage", "format-1");
        File.Copy(Path.Combine(fixture, "store.db"), folder.PathOf("store.db"));
        var released = await File.ReadAllBytesAsync(folder.PathOf("store.db"));
        await using var store = new BareStore(folder.Store());

        var plan = (await new ExperimentClient(store).ResultsAsync(id)).Plan;

        Assert.True(plan.Tables.IsEmpty);
        Assert.Empty(plan.SettingsOf(0).Optimize.Bounds);
        Assert.True(released.AsSpan().IndexOf(PlanCodec.Encode(plan).Span) > 0);
    }

    private static string Json<T>(T value) => JsonSerializer.Serialize(value);

    private static ExperimentPlan PlanWith(MandateTables tables) => new()
    {
        Name = "plan",
        DataHash = "hash",
        Options =
        [
            new("groups", "g"), new("holdings", "h"), new("benchmark-weights", "w"), new("exposures", "e"),
            new("risk-budgets", "r"), new("means", "m"), new("covariance-file", "c"),
        ],
        Cells = [new([new("bounds", "b")]), new([new("bounds", "other")])],
        Groups = new Dictionary<string, IReadOnlyList<AssetGroup>> { ["g"] = [Group] },
        Holdings = new Dictionary<string, CurrentHoldings> { ["h"] = new(HoldingUnit.Shares, [new("A", -12.5m)]) },
        BenchmarkWeights = new Dictionary<string, KeyValuePair<string, double>[]> { ["w"] = [new("A", 1)] },
        Tables = tables,
    };
}
