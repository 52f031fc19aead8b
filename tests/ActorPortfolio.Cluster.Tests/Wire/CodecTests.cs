using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization;
using ActorPortfolio.Cluster.Wire;
using ActorPortfolio.Experiments;
using ActorPortfolio.Limits;
using ActorPortfolio.Numerics;
using ActorPortfolio.Runs;
using ActorPortfolio.Runs.Results;
using ActorPortfolio.Runs.Teams;
using Google.Protobuf;

namespace ActorPortfolio.Cluster.Tests;

public sealed class CodecTests
{
    private static readonly JsonSerializerOptions AnyNumber = new() { NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals };

    [Fact]
    public void Every_property_of_a_result_survives()
    {
        var result = new OptimizeResult
        {
            Algorithm = "saipo",
            Objective = "omega",
            Seed = long.MinValue,
            Value = double.PositiveInfinity,
            Sharpe = 0,
            ExpectedReturn = 0.1 + 0.2,
            Risk = double.Epsilon,
            AverageCorrelation = -0.5,
            Holdings = [new("PE&OLES", 0.7, 1.2), new("日本", 0.3, -0.2)],
            IsOptimal = true,
            Bound = 3,
            Gap = 1e-300,
            Evaluations = long.MaxValue,
            Epochs = 7,
            Seconds = 0.5,
            StoppedBy = StopReason.TimeLimit,
            Market = new(33, 374, DateOnly.MinValue, new DateOnly(2018, 6, 29), 252),
            Warnings = ["one", "one"],
            Parameters = [new("cooling", 0.95)],
            Lambda = 0,
            Turnover = 0.25,
            TrackingError = 0.03,
            Beta = 0.97,
            InformationRatio = -0.2,
            Convergence = [new(10, 1.5)],
            Trace = new SearchTrace(new TraceWinner(0, 7, 1.5, [new(4, 1, 0, 1.25, true)]))
            {
                Members = [new() { Kind = "chain", Received = 2, Epochs = [new(7, 10, 1.5, 1, null, 0.1, 0)] }],
                Migrations = [new(0, 1, 0, double.PositiveInfinity, false)],
                ExchangeStep = 2,
            },
            BindingLimits =
            [
                new("--max-risk", true, 0.15, LimitUnit.Fraction, 0.4),
                new("--min-assets", false, 3, LimitUnit.Count, null),
            ],
        };
        var back = RoundTrip(new RunOutcome(3, result, null, [])).Result!;

        // By reflection, so that a property added later fails here until the schema has it.
        const BindingFlags All = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;
        foreach (var property in typeof(OptimizeResult).GetProperties(All).Where(property => property.CanWrite))
        {
            Assert.NotEqual(Json(property.GetValue(new OptimizeResult())), Json(property.GetValue(result)));
            Assert.Equal(Json(property.GetValue(result)), Json(property.GetValue(back)));
        }

        Assert.Equal(Json(new OptimizeResult()), Json(RoundTrip(new RunOutcome(0, new OptimizeResult(), null, [])).Result));
    }

    [Fact]
    public void A_failed_run_keeps_its_reason_and_what_it_carries()
    {
        var failed = new RunOutcome(5, null, "", [new("B", 1.0 / 3), new("A", 2.0 / 3)]);
        Assert.Equal(Json(failed), Json(RoundTrip(failed)));
    }

    [Fact]
    public void An_interrupted_result_cannot_be_encoded() =>
        Assert.Throws<ArgumentException>(() => OutcomeCodec.Encode(new RunOutcome(0, new OptimizeResult { StoppedBy = StopReason.Interrupted }, null, []), 0));

    [Fact]
    public void A_plan_survives_with_its_mandate()
    {
        var plan = new ExperimentPlan
        {
            Name = "plan",
            Kind = ExperimentKind.Backtest,
            DataHash = "hash",
            Seed = -5,
            Repetitions = 3,
            Options = [new("groups", "g.csv"), new("marr", "8%")],
            Cells = [new([new("algorithm", "ta")], 4, Linked: true), new([])],
            Groups = new Dictionary<string, IReadOnlyList<AssetGroup>> { ["g.csv"] = [new("Banks", ["A", "B"], 0.1, 0.4)] },
            Holdings = new Dictionary<string, CurrentHoldings> { ["h.csv"] = new(HoldingUnit.Value, [new("A", 1234567890.123456789012345m)]) },
        };
        Assert.Equal(Json(plan), Json(PlanCodec.Decode(PlanCodec.Encode(plan))));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Market_data_survives_with_its_gaps(bool dated)
    {
        var data = SyntheticMarket.Prices(5, 30);
        data.Values[7] = double.NaN;
        data = data with { Dates = dated ? data.Dates : null, Warnings = ["mind"] };
        var back = MarketCodec.Decode(MarketCodec.Encode(data));
        Assert.Equal((data.ComputeHash(), data.Source, "mind"), (back.ComputeHash(), back.Source, back.Warnings.Single()));
    }

    [Theory]
    [InlineData("saipo", null)]
    [InlineData("taipo", 4)]
    [InlineData("ta", null)]
    [InlineData("genpo", 4)]
    [InlineData("memetic", 2)]
    public void A_search_goes_on_from_any_checkpoint_to_the_same_bits(string algorithm, int? maxAssets)
    {
        var options = new OptimizeOptions { Algorithm = algorithm, MaxAssets = maxAssets, Chains = 2, Islands = 2, Epochs = 9 }.With("patience", "50");
        var run = SearchPlan.Create(SyntheticMarket.Estimated(12, 80), options).Open(3);
        var snapshots = new List<TeamSnapshot>();
        var expected = TeamRunner.Run(run, new RunControl(), observe: snapshots.Add);
        Assert.NotEmpty(snapshots);
        foreach (var snapshot in snapshots)
        {
            var back = TeamCodec.Decode(CheckpointRecord.Parser.ParseFrom(TeamCodec.Encode(0, snapshot).ToByteArray()), 12);
            Assert.Equal(Json(snapshot with { Transfers = [] }), Json(back));
            Assert.Equal(Json(expected with { Seconds = 0 }), Json(TeamRunner.Run(run, new RunControl(), back) with { Seconds = 0 }));
        }
    }

    [Theory]
    [InlineData(new[] { 0, 12 }, 2)]
    [InlineData(new[] { -1 }, 1)]
    [InlineData(new[] { 3, 3 }, 2)]
    [InlineData(new[] { 1, 2 }, 1)]
    public void A_portfolio_that_the_kernels_would_misread_is_refused(int[] assets, int weights) =>
        Assert.Throws<InvalidDataException>(() => TeamCodec.Decode(new CandidateRecord { Assets = { assets }, Weights = { Enumerable.Repeat(0.5, weights) } }, 12));

    [Fact]
    public void Damaged_plans_and_markets_are_bad_input_and_nothing_worse()
    {
        var (random, refused) = (Rng.For(1, 0), 0);
        for (var trial = 0; trial < 500; trial++)
        {
            byte[] plan = PlanCodec.Encode(SimulatedSource.PlanOf(2)).ToByteArray(), market = MarketCodec.Encode(SimulatedSource.Data).ToByteArray();
            var damaged = trial % 2 == 0 ? plan : market;
            damaged[random.Next(Math.Min(damaged.Length, 200))] = (byte)random.Next(256);
            var error = Record.Exception(() => PlanValidator.Validate(PlanCodec.Decode(ByteString.CopyFrom(plan)), MarketCodec.Decode(ByteString.CopyFrom(market))));
            Assert.True(error is null or InputException, error?.ToString());
            refused += error is null ? 0 : 1;
        }

        Assert.InRange(refused, 300, 500);
    }

    [Theory]
    [InlineData("node1", "node1:4053")]
    [InlineData(" Node1:80 ", "node1:80")]
    [InlineData("[::1]:9", "[::1]:9")]
    [InlineData("::1", "[::1]:4053")]
    [InlineData("akka.ssl.tcp://actorportfolio-1-1@10.0.0.2:4054", "10.0.0.2:4054")]
    public void Addresses_are_read_as_people_write_them(string text, string expected) => Assert.Equal(expected, HostPort.Parse(text, "--listen").ToString());

    [Theory]
    [InlineData("")]
    [InlineData("4053")]
    [InlineData("node:65536")]
    [InlineData("node:-1")]
    [InlineData("no de:1")]
    [InlineData("postgres://me:secret@db/x")]
    public void What_is_no_address_is_refused(string text) =>
        Assert.DoesNotContain("secret", Assert.Throws<InputException>(() => HostPort.Parse(text, "--listen")).Message, StringComparison.Ordinal);

    private static string Json(object? value) => JsonSerializer.Serialize(value, AnyNumber);

    private static RunOutcome RoundTrip(RunOutcome outcome) => new OutcomeCodec().Decode(OutcomeRecord.Parser.ParseFrom(OutcomeCodec.Encode(outcome, 1).ToByteArray()));
}
