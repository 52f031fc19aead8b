using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace ActorPortfolio.EndToEnd.Tests.Decisions;

public sealed class BacktestCommandTests
{
    private static readonly string[] Backtest = ["backtest", "examples/prices.csv", "--window", "250", "--step", "50", "--cost", "0.1%"];

    private static readonly string[] ThroughTrouble =
        ["--window", "20", "--step", "5", "--objective", "variance", "--max-weight", "34%", "--cost", "1%"];

    [Fact]
    public void The_json_has_the_promised_fields_and_the_csv_the_same_weights()
    {
        var json = TheProgram.Run([.. Backtest, "--format", "json"]).Succeeded().Json;
        var csv = TheProgram.Run([.. Backtest, "--format", "csv"]).Succeeded().Output.Split('\n', StringSplitOptions.RemoveEmptyEntries);

        var windows = json.GetProperty("windows").EnumerateArray().ToList();
        Assert.Equal(["2023-12-19 2024-02-26", "2024-02-27 2024-05-06", "2024-05-07 2024-06-07"], windows.Select(window => $"{window.GetProperty("from")} {window.GetProperty("to")}"));
        foreach (var strategy in new[] { "outOfSample", "equalWeight" })
        {
            Assert.All(["sharpe", "expectedReturn", "risk", "maxDrawdown", "turnover"], name => Assert.Equal(JsonValueKind.Number, json.GetProperty(strategy).GetProperty(name).ValueKind));
        }

        Assert.Equal("window,from,to,status,inSampleSharpe,return,turnover,cost,asset,weight", csv[0]);
        Assert.Equal(
            windows.SelectMany(window => window.GetProperty("weights").EnumerateObject(), (_, held) => (held.Name, held.Value.GetDouble())),
            csv.Skip(1).Select(line => line.Split(',')).Select(cells => (cells[^2], double.Parse(cells[^1], CultureInfo.InvariantCulture))));
    }

    [Fact]
    public void The_table_and_the_report_show_both_strategies_for_data_without_dates()
    {
        using var scratch = new ScratchFolder();
        var prices = scratch.Write("prices.csv", SyntheticMarket.ToCsv(SyntheticMarket.Prices(4, 30) with { Assets = ["<b>x</b>", "PE&OLES", "C", "D"], Dates = null }));

        var run = TheProgram.Run("backtest", prices, "--window", "20", "--step", "4", "--periods-per-year", "252", "--objective", "variance", "--report", scratch.PathOf("r.html")).Succeeded();

        Assert.Contains("3 windows, held for 10 periods", run.Output, StringComparison.Ordinal);
        Assert.Matches(@"Strategy +Equal weights\nSharpe ratio +-?\d+\.\d{4} +-?\d+\.\d{4}", run.Output);
        var page = File.ReadAllText(scratch.PathOf("r.html"));
        Assert.All(["Wealth", "Drawdown", "Weights over time", "Promise and outcome"], heading => Assert.Matches($"<h2>{heading}</h2>\n<p>.*</p>\n<figure>", page));
        Assert.Contains("&lt;b&gt;x&lt;/b&gt;", page, StringComparison.Ordinal);
        Assert.DoesNotContain("<b>", page, StringComparison.Ordinal);
    }

    [Fact]
    public void A_cluster_of_processes_gives_the_same_bits_for_free_and_linked_windows()
    {
        using var scratch = new ScratchFolder();
        string coordinator = $"127.0.0.1:{FreePort.Next()}", worker = $"127.0.0.1:{FreePort.Next()}";
        using var first = TheProgram.Start("node", "--listen", coordinator, "--seeds", coordinator, "--roles", "coordinator", "--store", scratch.PathOf("store.db"));
        using var second = TheProgram.Start("node", "--listen", worker, "--seeds", coordinator, "--roles", "worker", "--threads", "2");
        string[][] cases = [["--max-assets", "4"], ["--objective", "cvar", "--groups", "examples/groups.csv", "--holdings", "examples/holdings.csv", "--max-turnover", "30%"]];
        string[][] commands =
        [
            .. cases.Select(options => (string[])[.. Backtest, .. options]),
            ["backtest", TroubledPrices(scratch), .. ThroughTrouble, "--max-turnover", "10%"],
            [
                .. Backtest, "--objective", "return", "--max-risk", "8%", "--max-short", "5%", "--cash", "3%",
                "--borrow-cost", "1%", "--trade-penalty", "0.1%",
            ],
        ];
        var local = Array.ConvertAll(commands, command => Figures([.. command, "--threads", "1"]));
        first.WaitForError(worker);

        Assert.Equal(local, commands.Select(command => Figures([.. command, "--cluster", coordinator])));

        static string Figures(string[] command) =>
            Regex.Replace(TheProgram.Run([.. command, "--format", "json"]).Succeeded().Output, "\"seconds\": .*", "");
    }

    [Fact]
    public void The_table_names_the_holdings_that_waited_and_those_that_ended()
    {
        using var scratch = new ScratchFolder();

        var run = TheProgram.Run(["backtest", TroubledPrices(scratch), .. ThroughTrouble]).Succeeded();

        Assert.Matches(@"BAN1 \d+% \(no price\)", run.Output);
        Assert.Contains("sold ENE1 (prices ended)", run.Output, StringComparison.Ordinal);
    }

    [Fact]
    public void A_window_longer_than_the_data_is_refused() =>
        TheProgram.Run("backtest", "examples/prices.csv", "--window", "500", "--step", "21").Refused("--window 500", "374 periods", "at most 373");

    [SharedFact]
    public void A_file_of_moments_has_no_history_to_walk_or_to_measure()
    {
        var moments = Repository.Shared("data/orlib/port1.txt");

        TheProgram.Run("backtest", moments, "--window", "10", "--step", "5").Refused("needs a history");
        TheProgram.Run("optimize", moments, "--objective", "cvar").Refused("--objective cvar needs a history of returns");
        TheProgram.Run("optimize", moments, "--budget", "1000").Refused("--budget needs prices");
    }

    /// <summary>BAN1 is halted over two rebalances, and the prices of ENE1 end.</summary>
    private static string TroubledPrices(ScratchFolder scratch)
    {
        var data = SyntheticMarket.Prices(5, 50);
        data.Values.AsSpan(23, 9).Fill(double.NaN);
        data.Values.AsSpan(data.Rows + 22, data.Rows - 22).Fill(double.NaN);
        var csv = SyntheticMarket.ToCsv(data).Replace("NaN", "", StringComparison.Ordinal);
        return scratch.Write("troubled.csv", csv);
    }
}
