using System.Globalization;
using System.Text.Json;
using ActorPortfolio.Numerics;
using ActorPortfolio.Reports.Portfolios;
using ActorPortfolio.Reports.Text;

namespace ActorPortfolio.Reports.Tests.Views;

public class ShortViewTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(1.5)]
    [InlineData(-0.4)]
    public void Printed_weights_of_either_sign_add_up_to_the_net(double net)
    {
        var rng = Rng.For(1, 0);
        for (var trial = 0; trial < 200; trial++)
        {
            List<double> weights = [.. Enumerable.Range(0, rng.Next(50)).Select(_ => rng.NextDouble() - 0.5)];
            weights.Add(net - weights.Sum());

            var cells = Percentages.OfWhole(weights);

            var shown = Array.ConvertAll(cells, cell => decimal.Parse(cell.Shown[..^1], CultureInfo.InvariantCulture));
            Assert.Equal((decimal)(100 * net), shown.Sum());
            Assert.All(shown.Zip(weights), pair => Assert.Equal(100 * pair.Second, (double)pair.First, 0.01));
        }
    }

    [Fact]
    public void The_totals_give_each_side_without_cash_and_then_the_net()
    {
        var rows = HoldingsSection.TableOf(ShortSamples.Result(0.6, -0.4, -0.2)).Rows;

        Assert.Equal(
            ["CASH -20.00%", "Long 60.00%", "Short -40.00%", "Total 0.00%"],
            rows.Skip(2).Select(row => $"{row[0]} {row[1]}"));
    }

    [Fact]
    public void A_backtest_shows_its_sides_and_what_borrowing_cost()
    {
        var view = ShortSamples.Backtest(isSqueezed: false);

        var table = ResultWriter.ToText(view, OutputFormat.Table);
        Assert.Matches(@"Long/short.*\n.* 120/30 ", table);
        Assert.Matches(@"for borrowing shares +0\.1\d% +0\.00%", table);
        Assert.Matches(",benchmarkReturn,borrowCost\r?\n", ResultWriter.ToText(view, OutputFormat.Csv));
        Assert.Equal(JsonValueKind.Null, JsonOf(view).GetProperty("wipedOut").ValueKind);
    }

    [Fact]
    public void Every_format_says_where_a_backtest_was_wiped_out()
    {
        var view = ShortSamples.Backtest(isSqueezed: true);
        var date = Cell.Date(Samples.Data.Dates![95]).Shown;

        var json = JsonOf(view);
        var table = ResultWriter.ToText(view, OutputFormat.Table);
        var csv = ResultWriter.ToText(view, OutputFormat.Csv);
        var page = Samples.Html(view);

        Assert.Equal(date, json.GetProperty("wipedOut").GetProperty("date").GetString());
        Assert.Equal(95, json.GetProperty("wipedOut").GetProperty("period").GetInt32());
        Assert.Equal(-1, json.GetProperty("outOfSample").GetProperty("totalReturn").GetDouble());
        Assert.All([table, page], text => Assert.Contains($"wiped out on {date}", text, StringComparison.Ordinal));
        Assert.Matches(@"(?m)^4,[^,]*,[^,]*,wiped-out,[^,]*,-1,", csv);
        Assert.DoesNotMatch("(?m)^3,.*wiped-out", csv);
        Assert.All([table, csv, page, json.GetRawText()], text => Assert.DoesNotMatch("NaN|Infinity|∞", text));
    }

    private static JsonElement JsonOf(IResultView view) =>
        JsonElement.Parse(ResultWriter.ToText(view, OutputFormat.Json));
}
