using System.IO.Compression;
using ActorPortfolio.Data.Tables;
using static ActorPortfolio.Data.Tests.Reading;

namespace ActorPortfolio.Data.Tests;

/// <summary>What the standard allows in a workbook, though Excel does not write it.</summary>
public sealed class WorkbookFormatTests
{
    private static readonly byte[] Plain =
        Xlsx.Of(("S", [["Date", "A"], [new DateOnly(2024, 1, 2), 1.5], [new DateOnly(2024, 1, 3), 1.6]]));

    [Theory]
    [InlineData("0.00%", true, "")]
    [InlineData("[Red]0.0%;(0.0%)", true, "")]
    [InlineData("\"up \"0%\" (5%)\"", true, "")]
    [InlineData("0.00\" %\"", false, "")]
    [InlineData("0.00\\%", false, "")]
    [InlineData("0.00_%", false, "")]
    [InlineData("0.00*%", false, "")]
    [InlineData("0.00[$%-409]", false, "")]
    [InlineData("#,##0.00\\ [$€-407]", false, "EUR")]
    [InlineData("\"£\"#,##0.00", false, "GBP")]
    [InlineData("_($* #,##0.00_)", false, "$")]
    [InlineData("[$-409]0.00", false, "")]
    [InlineData("General", false, "")]
    public void A_number_format_gives_its_unit(string format, bool isPercent, string currency) =>
        Assert.Equal(new NumberFormat(isPercent, currency), NumberFormat.Parse(format));

    [Theory]
    [InlineData("<sheetData>", "<cols><col min=\"1\" max=\"1\"/></cols><sheetData>")]
    [InlineData("<sheetData>", "<sheetFormatPr/><dimension ref=\"A:B\"/><sheetData>")]
    [InlineData("<row r=\"2\">", "<row r=\"2\" customHeight=\"1\" hidden=\"false\">")]
    [InlineData("<row r=\"2\"><c r=\"A2\"", "<row><c")]
    [InlineData("s=\"1\"><v>45293</v>", "t=\"d\"><v>2024-01-02T00:00:00</v>")]
    [InlineData("Target=\"worksheets", "Target=\"/xl/worksheets")]
    [InlineData("<sheets>", "<workbookPr date1904=\"false\"/><sheets>")]
    [InlineData("numFmtId=\"14\"", "numFmtId=\"31\"")]
    [InlineData("workbook.xml", "workbook2.xml")]
    public void A_valid_workbook_is_read(string usual, string other) =>
        AssertSame(Read(Plain), Read(With(Plain, usual, other)));

    [Theory]
    [InlineData("1", "14")]
    [InlineData("true", "14")]
    [InlineData("1", "31")]
    [InlineData("1", "0")]
    public void Dates_may_count_from_1904(string flag, string format)
    {
        var workbook = With(Plain, "<sheets>", $"<workbookPr date1904=\"{flag}\"/><sheets>");

        var data = Read(With(workbook, "numFmtId=\"14\"", $"numFmtId=\"{format}\""));

        Assert.Equal(new DateOnly(2024, 1, 2).AddDays(1462), data.Dates![0]);
    }

    [Fact]
    public void A_binary_workbook_is_named() =>
        AssertRefused(".xlsb|Save it as .xlsx", () => Read(With(Plain, "workbook.xml", "workbook.bin")));

    // Replaces a text in every part, and in the parts' names.
    private static byte[] With(byte[] workbook, string usual, string other)
    {
        using var source = new ZipArchive(new MemoryStream(workbook));
        var bytes = new MemoryStream();
        var changes = 0;
        string Changed(string text)
        {
            changes += text.Contains(usual, StringComparison.Ordinal) ? 1 : 0;
            return text.Replace(usual, other, StringComparison.Ordinal);
        }

        using (var copy = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var entry in source.Entries.Where(entry => entry.Length > 0))
            {
                using var reader = new StreamReader(entry.Open());
                using var writer = new StreamWriter(copy.CreateEntry(Changed(entry.FullName)).Open());
                writer.Write(Changed(reader.ReadToEnd()));
            }
        }

        Assert.NotEqual(0, changes);
        return bytes.ToArray();
    }
}
