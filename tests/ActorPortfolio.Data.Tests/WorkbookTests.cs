using ActorPortfolio.Markets;
using static ActorPortfolio.Data.Tests.Reading;

namespace ActorPortfolio.Data.Tests;

public sealed class WorkbookTests
{
    private static object[][] Table(string asset, params object[] values) =>
        [["Date", asset], .. values.Select((value, day) => new[] { new DateOnly(2024, 1, 2 + day), value })];

    [Fact]
    public void The_first_sheet_with_a_history_is_read_unless_another_is_named()
    {
        var workbook = Xlsx.Of(("Cover", [["Version", 2]]), ("Old", Table("A", 1.5, 1.6, 1.7)), ("New", Table("B", 2.5, 2.6, 2.7)));

        Assert.Equal(["A"], Read(workbook).Assets);
        Assert.Contains("'New'", Assert.Single(Read(workbook).Warnings), StringComparison.Ordinal);
        Assert.Equal(["B"], Read(workbook, new() { Sheet = "new" }).Assets);
        Assert.Equal(["B"], Read(workbook, new() { Sheet = "3" }).Assets);
        AssertRefused("Cover, Old and New", () => Read(workbook, new() { Sheet = "Missing" }));
    }

    [Theory]
    [InlineData(null)]
    [InlineData(DecimalSign.Comma)]
    public void A_numeric_cell_is_never_ambiguous(DecimalSign? sign) =>
        Assert.Equal([1.234, 1235, 1.25e-7], Read(Xlsx.Of(("S", Table("A", 1.234, 1235, 1.25e-7))), new() { DecimalSign = sign }).Values);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_cell_formatted_as_a_percentage_is_not_divided_again(bool percent) => Assert.Equal(
        [0.01234, -0.007], Read(Xlsx.Of(("S", Table("A", new Xlsx.Percent(0.01234), new Xlsx.Percent(-0.007)))), new() { Returns = true, Percent = percent }).Values);

    [Fact]
    public void A_bad_cell_is_placed_by_sheet_and_row() =>
        AssertRefused("sheet 'Two', row 3|'soon'", () => Read(Xlsx.Of(("One", []), ("Two", Table("A", 1.5, "soon", 1.7)))));

    [Fact]
    public void Lines_of_text_in_one_column_are_split() =>
        Assert.Equal([1.5, 1.6], Read(Xlsx.Of(("S", [["Date,Open,Close"], ["2024-01-02,1.4,1.5"], ["2024-01-03,1.5,1.6"]]))).Values);

    [Fact]
    public void Dates_that_a_spreadsheet_has_half_swapped_are_refused()
    {
        var rows = SyntheticMarket.Prices(1, 90).Dates!.Select(date =>
            new object[] { date.Day <= 12 ? new DateOnly(date.Year, date.Day, date.Month) : FormattableString.Invariant($"{date:dd/MM/yyyy}"), 1.5 });

        AssertRefused("swapped", () => Read(Xlsx.Of(("S", [["Date", "A"], .. rows]))));
    }

    [Fact]
    public void A_workbook_cut_short_is_refused() => AssertRefused("damaged", () => Read(Xlsx.Of(("S", Table("A", 1.5)))[..300]));
}
