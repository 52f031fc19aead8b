using System.Globalization;
using ActorPortfolio.Numerics;
using ActorPortfolio.Reports.Portfolios;
using ActorPortfolio.Reports.Text;

namespace ActorPortfolio.Reports.Tests.Text;

public class TextTests
{
    [Fact]
    public void Printed_weights_add_up_to_exactly_100_and_each_stays_within_a_hundredth()
    {
        var rng = Rng.For(1, 0);
        for (var trial = 0; trial < 500; trial++)
        {
            var sizes = Enumerable.Range(0, 1 + rng.Next(300)).Select(_ => trial % 2 == 0 ? 1 : Math.Pow(rng.NextDouble(), 8)).ToList();
            var total = sizes.Sum();
            var weights = sizes.ConvertAll(size => size / total);

            var shown = Array.ConvertAll(Percentages.OfWhole(weights), cell => decimal.Parse(cell.Shown.TrimEnd('%'), CultureInfo.InvariantCulture));

            Assert.Equal(100m, shown.Sum());
            Assert.All(shown.Zip(weights), pair => Assert.Equal(100 * pair.Second, (double)pair.First, 0.01));
        }
    }

    [Theory]
    [InlineData("PE&OLES", "PE&OLES")]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("+A1", "'+A1")]
    [InlineData("-2+3", "'-2+3")]
    [InlineData(" @SUM(A1)", "' @SUM(A1)")]
    [InlineData("\t=1", "\\u0009=1")]
    [InlineData("a;=1", "\"a;=1\"")]
    [InlineData("Smith, \"A\"", "\"Smith, \"\"A\"\"\"")]
    [InlineData("-1%", "-1%")]
    public void Text_in_CSV_is_never_a_formula(string text, string expected) => Assert.Equal(expected, UserText.ForCsv(text));

    [Fact]
    public void What_would_steer_a_terminal_is_spelled_out() =>
        Assert.Equal("\\u001b[31mPeñoles\\u000a\\u202e😀\\ud800", UserText.Printable("\e[31mPeñoles\n\u202E😀\uD800"));

    [Fact]
    public void Columns_line_up_under_wide_characters()
    {
        var text = new StringWriter { NewLine = "\n" };
        new Table("Asset", "N").Add("トヨタ", Cell.Whole(1000)).Add("e\u0301", Cell.Whole(null)).WriteText(text);
        Assert.Equal("Asset       N\nトヨタ  1,000\ne\u0301           -\n", text.ToString());
    }

    [Fact]
    public void Numbers_are_never_NaN_or_minus_zero()
    {
        Assert.Equal(Cell.Missing, Cell.Number(double.NaN));
        Assert.Equal("unbounded", Cell.Significant(double.PositiveInfinity).Shown);
        Assert.Equal(("0.00%", "0"), (Cell.Percent(-1e-9).Shown, Cell.Number(-0.0).Exact));
        Assert.Equal(["1.3e-6", "0.0073", "1898"], new[] { 1.3e-6, 0.00732, 1898.4 }.Select(value => Cell.Significant(value, 2).Shown));
    }

    [Fact]
    public void A_gap_is_never_shown_smaller_than_it_is() =>
        Assert.Equal(["11%", "0.25%", "1.4e-6", "0"], new[] { 0.1032, 0.0025, 1.301e-6, 0 }.Select(Wording.RoundedUp));

    [Fact]
    public void Words_of_a_command_are_quoted_where_a_shell_would_read_them() =>
        Assert.Equal(["8%", "'PE&OLES'", "'it'\\''s'", "''"], new[] { "8%", "PE&OLES", "it's", "" }.Select(UserText.ForShell));
}
