using System.Globalization;
using System.Text;
using ActorPortfolio.Data.Mandates;
using ActorPortfolio.Data.Tables;
using ActorPortfolio.Markets;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Data.Tests;

public sealed class FuzzTests
{
    private static readonly string[] Splinters =
    [
        ",", ";", "\t", "\n", "\r", "\"", "\n\n", " ", "-", ".", "%", "0", "1e308", "1e-308", "99999999999999999999", "2024-02-30", "01/02/03", "Jan 20", "45000", "null", "Close", "Date",
        "Ticker", "Year", "Month", "Total", "min", "max", "weight", "group", "asset", "\0", "\ufeff", "€", "sep=;\n", "(", "e", ":", "#", "\u0301",
    ];

    private static int Rounds => int.Parse(Environment.GetEnvironmentVariable("ACTORPORTFOLIO_FUZZ_ROUNDS") ?? "2000", CultureInfo.InvariantCulture);

    [Fact]
    public void Damaged_prices_end_in_a_finite_market_or_a_refusal()
    {
        byte[][] samples =
        [
            .. Directory.GetFiles(Reading.Fixture(""), "*.*").Where(InputFile.HasTableExtension).Order(StringComparer.Ordinal).Select(File.ReadAllBytes),
            "3\n.01 .04\n.02 .05\n.015 .03\n1 1 1\n1 2 .5\n1 3 .2\n2 2 1\n2 3 .1\n3 3 1\n"u8.ToArray(),
            "Label,A,B\nT1,0.01,-0.02\nT2,-0.03,0.01\nT3,0.02,\nT4,0.01,0.04\n"u8.ToArray(),
        ];

        Fuzz(samples, (bytes, rng) =>
        {
            var options = new MarketOptions
            {
                Returns = rng.Next(6) == 0,
                Percent = rng.Next(12) == 0,
                Missing = (MissingPolicy)rng.Next(4),
                Mean = (MeanKind)(rng.Next(4) / 3),
                Covariance = (CovarianceKind)(rng.Next(4) / 3),
                PeriodsPerYear = rng.Next(2) == 0 ? 12 : null,
            };
            var data = Reading.Read(bytes, options);
            Assert.Null(Record.Exception(data.Validate));
            var market = MarketEstimator.Estimate(data, options, threads: 1);
            Assert.True(market.Means.Concat(market.Covariance.ToArray()).All(double.IsFinite));
            Assert.All(Enumerable.Range(0, market.Count), asset => Assert.True(market.Covariance.Variances[asset] > 0));
        });
    }

    [Fact]
    public void Damaged_groups_end_in_sound_limits_or_a_refusal() => Fuzz(
        ["asset,sector,min,max\nA,Tech,0.1,0.4\nB,Tech,,\nC,Food,5%,30%\n"u8.ToArray(), "asset;sector;country\nA;Tech;MX\nB;Food;US\n\ngroup;min;max\nTech;10;40\nMX;;50\n"u8.ToArray()],
        (bytes, rng) => Assert.All(GroupsReader.Read(Open(bytes), Context(rng)), group => Assert.True(
            group.Assets.Count > 0 && !(group.Least > group.Most)
            && Math.Abs(group.MinWeight) <= 100 && Math.Abs(group.MaxWeight) <= 100)));

    [Fact]
    public void Damaged_holdings_end_in_sound_amounts_or_a_refusal() => Fuzz(
        ["ticker,name,shares,value\nA,Ay,10,\"1,200.50\"\nB,Be,5,300\nTotal,,,1500.5\n"u8.ToArray(), "A,0.25\nB,0.5\nC,25%\n"u8.ToArray()],
        (bytes, rng) => Assert.All(
            HoldingsReader.Read(Open(bytes), Context(rng)).Amounts,
            held => Assert.True(held.Key.Length > 0 && Math.Abs(held.Value) <= 1e16m)));

    [Fact]
    public void Damaged_bounds_end_in_sound_limits_or_a_refusal() => Fuzz(
        ["asset,min,max,buy-in\nA,-0.1,0.4,5%\nB,,0.3,\n"u8.ToArray(), ";A;B\nmin;0;5\nmax;40;50\n"u8.ToArray()],
        (bytes, rng) => Assert.All(
            BoundsReader.Read(Open(bytes), Context(rng)),
            own => Assert.False(own.Asset.Length == 0 || own.Min > own.Max || own.BuyIn < 0)));

    [Fact]
    public void Damaged_exposures_end_in_sound_limits_or_a_refusal() => Fuzz(
        ["asset,esg,beta\nA,72,0.6\nB,40,-1.5\nC,,1\nmin,62,-0.05\nmax,,0.05\n"u8.ToArray()],
        (bytes, rng) => Assert.All(
            ExposuresReader.Read(Open(bytes), Context(rng)),
            own => Assert.False(own.Min > own.Max || (own.Min ?? own.Max) is null || own.Scores.Count == 0)));

    [Fact]
    public void Damaged_means_and_budgets_end_in_figures_or_a_refusal() => Fuzz(
        ["asset,return\nA,0.07\nB,3%\nC,0.1\n"u8.ToArray(), "A,B,C\n0.5,0.25,0.25\n"u8.ToArray()],
        (bytes, rng) => Assert.All(
            rng.Next(2) == 0
                ? FiguresReader.ReadMeans(Open(bytes), Context(rng))
                : FiguresReader.ReadRiskBudgets(Open(bytes), Context(rng)),
            figure => Assert.True(figure.Key.Length > 0 && double.IsFinite(figure.Value))));

    [Fact]
    public void A_damaged_covariance_ends_in_a_symmetric_matrix_or_a_refusal() => Fuzz(
        ["asset,A,B\nA,0.04,0.01\nB,0.01,0.09\n"u8.ToArray(), "Title\n;mean;A;B\nA;1;4\nB;2;1,5;9\n"u8.ToArray()],
        (bytes, rng) =>
        {
            var table = CovarianceReader.Read(Open(bytes), Context(rng), holdsMeans: false);
            var last = table.Assets.Count - 1;
            Assert.True(table[0, last] == table[last, 0] && table[last, last] >= 0);
        });

    private static MandateContext Context(Rng rng) => new(null, rng.Next(2) == 0 ? null : ["A", "B", "C"]);

    private static InputFile Open(byte[] bytes) => InputFile.Of("mandate.csv", "mandate", new MemoryStream(bytes));

    private static void Fuzz(byte[][] samples, Action<byte[], Rng> read)
    {
        int results = 0, refusals = 0;
        for (var seed = 0; seed < Rounds; seed++)
        {
            var rng = Rng.For(seed, 1);
            var bytes = Damage(samples[rng.Next(samples.Length)], ref rng);
            switch (Record.Exception(() => read(bytes, rng)))
            {
                case null:
                    results++;
                    break;
                case InputException refusal when refusal.Message.Contains(".csv", StringComparison.Ordinal) && !refusal.Message.Any(char.IsControl):
                    refusals++;
                    break;
                case var error:
                    Assert.Fail($"Seed {seed}: {error}\n{Encoding.UTF8.GetString(bytes)}");
                    break;
            }
        }

        // Damage that always or never ruins the file would test little.
        Assert.InRange(results, Rounds / 20, Rounds - (Rounds / 20));
        Assert.Equal(Rounds, results + refusals);
    }

    private static byte[] Damage(byte[] sample, ref Rng rng)
    {
        var bytes = sample.ToList();
        for (var edits = 1 + rng.Next(rng.Next(2) == 0 ? 2 : 10); edits > 0 && bytes.Count > 0; edits--)
        {
            var at = rng.Next(rng.Next(3) == 0 ? Math.Min(bytes.Count, 40) : bytes.Count);
            var length = rng.Next(Math.Min(bytes.Count - at, rng.Next(4) == 0 ? 400 : 12) + 1);
            switch (rng.Next(5))
            {
                case 0:
                    bytes[at] = (byte)rng.Next(256);
                    break;
                case 1:
                    bytes.RemoveRange(at, length);
                    break;
                case 2:
                    bytes.InsertRange(rng.Next(bytes.Count), bytes.GetRange(at, length));
                    break;
                default:
                    bytes.RemoveRange(at, rng.Next(2) * length);
                    bytes.InsertRange(at, Encoding.UTF8.GetBytes(Splinters[rng.Next(Splinters.Length)]));
                    break;
            }
        }

        return [.. bytes];
    }
}
