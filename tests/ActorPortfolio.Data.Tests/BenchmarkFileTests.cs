using ActorPortfolio.Markets;

namespace ActorPortfolio.Data.Tests;

public sealed class BenchmarkFileTests : IDisposable
{
    private const string Returns = """
        Date,A,B
        2024-01-02,0.01,-0.02
        2024-01-03,-0.02,0.01
        2024-01-05,0.03,0.02
        2024-01-08,-0.01,0.015
        2024-01-09,0.005,-0.01
        """;

    private const string Fund = """
        Synthetic Index Fund
        Fund Holdings as of,"Jun 07, 2024"
        Shares Outstanding,"1,200,000.00"

        Ticker,Name,Asset Class,Market Value,Weight (%),Notional Value,Shares,Price,Currency
        A,ALPHA INC,Equity,"7,470.00",74.70,"7,470.00","10.00",747.00,USD
        B,BETA CORP,Equity,"2,490.00",24.90,"2,490.00","1,000.00",2.49,USD
        XMM,TREASURY FUND,Money Market,50.00,0.50,50.00,50.00,1.00,USD
        USD,USD CASH,Cash,-10.00,-0.10,-10.00,-10.00,100.00,USD
        ESM4,INDEX JUN 24,Futures,0.00,0.00,40.00,1.00,40.00,USD

        "Holdings are subject to change, and are no advice."
        """;

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Returns_are_compounded_over_dates_that_the_data_lacks_and_missing_on_those_that_the_file_lacks()
    {
        var data = Join("Date,X\n2024-01-02,0.01\n2024-01-03,-0.02\n2024-01-04,0.1\n2024-01-05,-0.1\n2024-01-09,0.03");

        Assert.Equal([0.01, -0.02, -0.01, double.NaN, 0.03], data.Column(2).ToArray().Select(r => Math.Round(r, 12)));
        Assert.Equal([0, 1], MarketSelection.Assets(data, new MarketOptions()));
        Assert.NotEqual(data.ComputeHash(), (data with { Benchmarks = [] }).ComputeHash());
    }

    [Theory]
    [InlineData("Date,X,Y\n2024-01-02,0.01,0.02\n2024-01-03,-0.01,0.01\n2024-01-05,0.02,-0.01", "one series")]
    [InlineData("Date,X\n2024-01-02,0.01\n2024-01-09,-0.01\n2024-01-16,0.02\n2024-01-23,0.01", "is weekly")]
    [InlineData("Date,X\n2020-01-13,0.01\n2020-01-14,-0.01\n2020-01-15,0.02", "no date in common")]
    [InlineData("X\n0.01\n-0.01\n0.02\n0.01\n0.03", "has no dates")]
    public void A_file_that_does_not_suit_the_data_is_refused(string benchmark, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Join(benchmark)).Message, StringComparison.Ordinal);

    [Fact]
    public void Means_and_covariances_have_no_periods_to_compare_with_a_series()
    {
        var moments = folder.Write("port.txt", "2\n.001 .04\n.002 .05\n1 1 1\n1 2 .5\n2 2 1\n");
        var options = new MarketOptions { Benchmark = folder.Write("index.csv", Returns) };

        var error = Assert.Throws<InputException>(() => MarketFiles.Read([moments], options));

        Assert.Contains("--benchmark", error.Message, StringComparison.Ordinal);
        Assert.DoesNotContain("nor a file", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_columns_name_wins_over_a_path()
    {
        var options = new MarketOptions { Returns = true };
        var data = MarketFiles.ReadData([folder.Write("returns.csv", Returns)], options);

        Assert.Same(data, BenchmarkFile.Join(data, "b", folder.Write("b", "not a table"), options));
    }

    [Theory]
    [InlineData("asset,weight\nA,0.75\nB,0.25")]
    [InlineData("A,75%\nB,25%")]
    [InlineData("A,B\n3,1")]
    [InlineData("Symbol;Market Cap\nA;3.000.000,00\nB;1.000.000,00")]
    [InlineData("Rank,Company,Symbol,Price,Market cap (USD m)\n1,Alpha,A,10,300\n2,Beta,B,90,100")]
    [InlineData("ticker,mcap\nA,300\nB,100\nTotal,400")]
    [InlineData("ticker,shares,market value,market cap\nA,1,300,5\nB,9,100,70\nCash,,12,")]
    [InlineData("Name,Ticker,Weight,Shares Held\nAlpha,A,74.7,1\nBeta,B,24.9,9\nUS DOLLAR,-,0.4,100")]
    [InlineData("ticker,fund weight,index weight\nA,50,75\nB,50,25")]
    [InlineData(Fund)]
    public void Weights_are_read_from_lists_and_from_the_holdings_of_funds(string file)
    {
        var weights = ReadWeights(file, []);

        Assert.Equal(["A", "B"], weights.Select(member => member.Key));
        Assert.Equal(3, weights[0].Value / weights[1].Value, 12);
    }

    [Theory]
    [InlineData(Fund, "'XMM', 'USD' and 'ESM4'")]
    [InlineData("asset,weight\nA,30%\nB,10%", "add up to 40%")]
    public void What_is_passed_over_or_scaled_is_warned_of(string file, string warning)
    {
        List<string> warnings = [];
        ReadWeights(file, warnings);

        Assert.Contains(warning, Assert.Single(warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("asset,shares\nA,10\nB,20", "counts shares")]
    [InlineData("asset,weight\nA,75%\nB,25", "no percent sign")]
    [InlineData("asset,weight\nA,1.2\nB,-0.2", "negative")]
    [InlineData("asset,weight\nA,1\nB,", "no weight for B")]
    [InlineData("asset,value,currency\nA,10,USD\nB,20,JPY", "several currencies")]
    [InlineData("date,asset,weight\n2024-01-31,A,1\n2024-02-29,A,0.5\n2024-02-29,B,0.5", "listed on both")]
    [InlineData("asset\nA\nB", "asset,weight")]
    public void Doubtful_weights_are_refused(string file, string cause)
    {
        var error = Assert.Throws<InputException>(() => ReadWeights(file, []));

        Assert.Contains(cause, error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void The_library_tracks_a_file_of_weights_exactly_when_it_may_hold_them()
    {
        var weights = MandateFiles.ReadBenchmarkWeights(folder.Write("fund.csv", Fund));
        var options = new MarketOptions { Returns = true, BenchmarkWeights = weights };
        var market = MarketFiles.Read([folder.Write("returns.csv", Returns)], options);

        var result = Optimizer.Optimize(market, new OptimizeOptions { Objective = "tracking" });

        Assert.Equal(0.75, result.Holdings[0].Weight, 8);
        Assert.Equal(0, result.TrackingError!.Value, 7);
        Assert.Equal(1, result.Beta!.Value, 7);
        Assert.Null(result.InformationRatio);
    }

    private MarketData Join(string benchmark)
    {
        var options = new MarketOptions { Returns = true, Benchmark = folder.Write("index.csv", benchmark) };
        return MarketFiles.ReadWithBenchmark([folder.Write("returns.csv", Returns)], options);
    }

    private IReadOnlyList<KeyValuePair<string, double>> ReadWeights(string file, List<string> warnings)
    {
        var market = MarketFiles.Read([folder.Write("returns.csv", Returns)], new MarketOptions { Returns = true });
        return MandateFiles.ReadBenchmarkWeights(folder.Write("weights.csv", file), market, warnings);
    }
}
