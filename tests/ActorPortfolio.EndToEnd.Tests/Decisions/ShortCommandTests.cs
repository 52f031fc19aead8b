using System.Globalization;
using System.Text.Json;

namespace ActorPortfolio.EndToEnd.Tests.Decisions;

/// <summary>Short positions, leverage and CASH, from the command line to backtests, orders and frontiers.</summary>
public sealed class ShortCommandTests
{
    private const string Prices = "examples/prices.csv --assets BAN1,BAN2,ENE1,ENE2,FOO1,HEA1,MIN1,TEL1";
    private const string Backtest = $"backtest {Prices} --window 250 --step 25";

    [Theory]
    [InlineData("--max-short 20% --max-gross 160%", 1, 1.6)]
    [InlineData("--max-short 30% --net 0 --objective return --max-risk 8% --max-gross 2", 0, 2)]
    [InlineData("--max-short 20% --cash 3% --objective return --max-risk 5% --max-gross 160%", 1, 1.6)]
    public void A_backtest_earns_what_its_shares_do(string options, double net, double mostGross)
    {
        var json = Json($"{Backtest} {options} --cost 0.1% --borrow-cost 2%");

        var prices = PricesByDate();
        var wealth = 1.0;
        Dictionary<string, double> values = [];
        foreach (var window in json.GetProperty("windows").EnumerateArray())
        {
            var weights = WeightsOf(window);
            var stocks = weights.Where(held => held.Key != "CASH").ToDictionary();
            Assert.Equal(net, weights.Values.Sum(), 1e-9);
            Assert.InRange(stocks.Values.Sum(Math.Abs), 0, mostGross + 1e-9);
            Assert.Contains(stocks, held => held.Value < 0);

            var traded = stocks.Keys.Union(values.Keys).Where(name => name != "CASH")
                .Sum(name => Math.Abs((stocks.GetValueOrDefault(name) * wealth) - values.GetValueOrDefault(name)));
            wealth -= 0.001 * traded;
            values = weights.ToDictionary(held => held.Key, held => held.Value * wealth);
            var first = prices.FindIndex(day => day.Date == window.GetProperty("from").GetString());
            foreach (var row in Enumerable.Range(first, window.GetProperty("periods").GetInt32()))
            {
                foreach (var (name, value) in values.ToList())
                {
                    var isCash = name == "CASH";
                    values[name] *= isCash ? 1 + (0.03 / 252) : prices[row].Of[name] / prices[row - 1].Of[name];
                    wealth += values[name] - value - (isCash ? 0 : 0.02 / 252 * Math.Max(0, -value));
                }
            }
        }

        Assert.Equal(wealth - 1, json.GetProperty("outOfSample").GetProperty("totalReturn").GetDouble(), 1e-10);
    }

    [Theory]
    [InlineData("--max-short 20% --max-gross 160%")]
    [InlineData("--max-short 30% --net 0 --objective mean-variance --lambda 0.9")]
    [InlineData("--cash 3% --objective mean-variance --lambda 0.95")]
    public void Linked_windows_keep_the_turnover_limit_from_the_drifted_weights(string options)
    {
        var windows = LaterWindows($"{Backtest} {options} --max-turnover 5% --cost 0.1%");

        Assert.All(windows, window =>
        {
            var turnover = window.GetProperty("turnover").GetDouble();
            Assert.InRange(turnover, 0, 0.05 + 1e-9);
            Assert.Equal(turnover, window.GetProperty("inSample").GetProperty("turnover").GetDouble(), 1e-9);
        });
        Assert.Contains(windows, window => window.GetProperty("turnover").GetDouble() > 0.05 - 1e-9);
    }

    [Fact]
    public void Linked_windows_change_no_more_weights_than_the_limit()
    {
        var prices = PricesByDate().ToDictionary(day => day.Date, day => day.Of);
        var windows = Json($"{Backtest} --max-short 50% --objective variance --max-trades 2").GetProperty("windows");

        foreach (var (before, after) in windows.EnumerateArray().Zip(windows.EnumerateArray().Skip(1)))
        {
            var then = prices[before.GetProperty("decided").ToString()];
            var now = prices[after.GetProperty("decided").ToString()];
            var values = WeightsOf(before)
                .ToDictionary(one => one.Key, one => one.Value * now[one.Key] / then[one.Key]);
            var weights = WeightsOf(after);
            var changes = now.Keys.Select(name =>
                weights.GetValueOrDefault(name) - (values.GetValueOrDefault(name) / values.Values.Sum()));
            Assert.Equal(2, changes.Count(change => Math.Abs(change) > 1e-9));
        }
    }

    [Fact]
    public void A_large_trade_penalty_stops_all_trading_after_the_first_purchase() => Assert.All(
        LaterWindows($"{Backtest} --max-short 50% --objective variance --trade-penalty 50%"),
        window => Assert.InRange(window.GetProperty("turnover").GetDouble(), 0, 1e-9));

    [Fact]
    public void A_borrowing_cost_without_shorts_is_refused() =>
        TheProgram.Run($"{Backtest} --borrow-cost 1%".Split(' ')).Refused("--borrow-cost", "--max-short");

    [Theory]
    [InlineData("--max-short 20% --max-gross 160%")]
    [InlineData("--max-short 30% --net 0 --objective return --max-risk 8%")]
    [InlineData("--max-short 30% --net 1.5 --objective variance")]
    [InlineData("--max-short 20% --cash 3% --objective return --max-risk 5%")]
    public void Orders_reach_the_weights_and_cover_what_was_short(string options)
    {
        using var scratch = new ScratchFolder();
        var held = scratch.Write("held.csv", "asset,shares\nBAN1,500\nMIN2,-40\n");

        var json = Json($"optimize {Prices} {options} --budget 1000000 --cost 0.1%", "--holdings", held);

        var orders = json.GetProperty("orders");
        var trades = orders.GetProperty("trades").EnumerateArray().ToDictionary(one => $"{one.GetProperty("asset")}");
        Assert.Equal("buy to cover", trades["MIN2"].GetProperty("action").GetString());
        Assert.Equal(1_000_000, Money("long") - Money("short") + Money("costs") + Money("cash"));
        Assert.InRange(orders.GetProperty("drift").GetDouble(), 0, 0.001);
        Assert.All(
            WeightsOf(json).Where(wanted => wanted.Key != "CASH"),
            wanted => Assert.Equal(wanted.Value, trades[wanted.Key].GetProperty("weight").GetDouble(), 0.001));

        decimal Money(string name) => orders.GetProperty(name).GetDecimal();
    }

    [Fact]
    public void A_frontier_shows_both_sides_and_the_cash()
    {
        using var scratch = new ScratchFolder();
        var command = $"frontier {Prices} --max-short 20% --max-gross 160% --cash 3% --points 6".Split(' ');

        var run = TheProgram.Run([.. command, "--report", scratch.PathOf("r.html")]).Succeeded();

        Assert.Matches(@"(?s)Long +Short.* 130\.0% +-30\.0% ", run.Output);
        Assert.All(
            ["Short positions hang below zero", "CASH</li>", "Frontier without other limits"],
            text => Assert.Contains(text, File.ReadAllText(scratch.PathOf("r.html")), StringComparison.Ordinal));
    }

    private static JsonElement Json(string command, params string[] more) =>
        TheProgram.Run([.. command.Split(' '), .. more, "--format", "json"]).Succeeded().Json;

    private static List<JsonElement> LaterWindows(string command) =>
        [.. Json(command).GetProperty("windows").EnumerateArray().Skip(1)];

    private static Dictionary<string, double> WeightsOf(JsonElement holder) =>
        holder.GetProperty("weights").EnumerateObject().ToDictionary(held => held.Name, held => held.Value.GetDouble());

    private static List<(string Date, Dictionary<string, double> Of)> PricesByDate()
    {
        var lines = File.ReadAllLines(Path.Combine(Repository.Root, "examples", "prices.csv"));
        var names = lines[0].Split(',')[1..];
        return
        [
            .. from cells in lines.Skip(1).Select(line => line.Split(','))
               let prices = cells.Skip(1).Select(cell => double.Parse(cell, CultureInfo.InvariantCulture))
               select (cells[0], names.Zip(prices).ToDictionary()),
        ];
    }
}
