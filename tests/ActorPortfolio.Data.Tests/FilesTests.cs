using ActorPortfolio.Markets;
using ActorPortfolio.Text;
using static ActorPortfolio.Data.Tests.Reading;

namespace ActorPortfolio.Data.Tests;

public sealed class FilesTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Missing_and_empty_files_and_folders_are_named()
    {
        AssertRefused("has no .csv", () => MarketFiles.Read([folder.Root]));
        AssertRefused("prices.csv is empty", () => MarketFiles.Read([folder.Write("prices.csv", "")]));
        AssertRefused("prizes.csv|not found|Did you mean 'prices.csv'", () => MarketFiles.Read([folder.PathOf("prizes.csv")]));
        AssertRefused("No data", () => MarketFiles.Read([]));
    }

    [Fact]
    public void A_folder_is_joined_on_dates_and_its_clutter_is_passed_over()
    {
        Write("B.MX.CSV", new DateOnly(2024, 1, 2), step: 1, count: 3);
        Write("A.csv", new DateOnly(2024, 1, 1), step: 1, count: 3);
        Array.ForEach([".DS_Store", "~$A.xlsx", "README.txt", "chart.png"], name => folder.Write(name, "clutter"));

        var data = MarketFiles.ReadData([folder.Root], new MarketOptions());

        Assert.Equal(["A", "B.MX"], data.Assets);
        Assert.Equal([100, 101, 104, double.NaN, double.NaN, 100, 101, 104], data.Values);
        Assert.Contains("README.txt and chart.png", data.Warnings[0], StringComparison.Ordinal);
    }

    [Fact]
    public void One_assets_history_may_come_in_parts_that_agree()
    {
        string early = folder.Write("early.csv", "Date,A\n2024-01-01,1.5\n2024-01-02,1.6"), late = folder.Write("late.csv", "Date,A\n2024-01-02,1.6\n2024-01-03,1.7");

        Assert.Equal([1.5, 1.6, 1.7], MarketFiles.ReadData([late, early], new MarketOptions()).Values);
        AssertRefused("other.csv, line 2|duplicate ticker A|early.csv, line 3", () => MarketFiles.Read([early, folder.Write("other.csv", "Date,A\n2024-01-02,1.9")]));
    }

    [Fact]
    public void Daily_and_weekly_files_are_refused_until_an_option_settles_it()
    {
        string[] paths = [Write("D.csv", new DateOnly(2024, 1, 1), step: 1, count: 140), Write("W.csv", new DateOnly(2024, 1, 5), step: 7, count: 20)];

        AssertRefused("D is daily|W is weekly|--missing drop-dates|--exclude W", () => MarketFiles.Read(paths));
        var market = MarketFiles.Read(paths, new() { Missing = MissingPolicy.DropDates });
        Assert.Equal((2, 19, 52), (market.Count, market.Summary.Periods, market.Summary.PeriodsPerYear));
    }

    [Fact]
    public void Weekly_files_dated_a_day_apart_are_lined_up_and_others_are_refused()
    {
        var sundays = Write("S.csv", new DateOnly(2024, 1, 7), step: 7, count: 20);

        var market = MarketFiles.Read([sundays, Write("M.csv", new DateOnly(2024, 1, 8), step: 7, count: 20)]);

        Assert.Equal((2, 19, 52), (market.Count, market.Summary.Periods, market.Summary.PeriodsPerYear));
        AssertRefused("different days", () => MarketFiles.Read([sundays, Write("W.csv", new DateOnly(2024, 1, 10), step: 7, count: 20)]));
    }

    [Fact]
    public void Too_many_assets_are_refused_in_a_wide_table_and_in_a_long_one()
    {
        var names = Enumerable.Range(0, 20_001).Select(asset => $"A{asset}").ToList();

        AssertRefusedCheaply("20,000 assets", folder.Write("wide.csv", $"Date,{string.Join(',', names)}\n2024-01-02{string.Concat(names.Select(_ => ",1.5"))}"));
        AssertRefusedCheaply("20,000 assets", folder.Write("long.csv", $"date,ticker,price\n{string.Join('\n', names.Select(name => $"2024-01-02,{name},1.5"))}"));
        AssertRefusedCheaply("20,000 assets", folder.Write("port.txt", "2000000000\n.1 .2\n"));
    }

    [Fact]
    public void A_small_file_that_would_spread_over_too_many_cells_is_refused()
    {
        var rows = Enumerable.Range(0, 15_000).Select(row => $"{Phrases.Iso(new DateOnly(1980, 1, 1).AddDays(row))},A{row},1.5");

        AssertRefusedCheaply("100 million cells", folder.Write("long.csv", $"date,ticker,price\n{string.Join('\n', rows)}"));
    }

    [Fact]
    public void A_file_of_too_many_cells_is_refused_before_it_is_parsed()
    {
        var row = "2024-01-02,1" + new string(',', 9_999);
        File.WriteAllLines(folder.PathOf("huge.csv"), Enumerable.Repeat(row, 10_010).Prepend($"Date,{string.Join(',', Enumerable.Range(0, 10_000).Select(asset => $"A{asset}"))}"));

        AssertRefusedCheaply("100 million cells", folder.PathOf("huge.csv"));
    }

    [Fact]
    public void Workbooks_that_unpack_or_spread_too_far_are_refused()
    {
        File.WriteAllBytes(folder.PathOf("packed.xlsx"), Xlsx.OfXml([("S", "")], paddingMegabytes: 257));
        File.WriteAllBytes(folder.PathOf("sparse.xlsx"), Xlsx.OfXml([("S", "<row r=\"1048576\"><c r=\"XFD1048576\"><v>1</v></c></row>")]));

        AssertRefusedCheaply("256 MB", folder.PathOf("packed.xlsx"));
        AssertRefusedCheaply("100 million cells", folder.PathOf("sparse.xlsx"));
    }

    [Fact]
    public void A_workbook_that_understates_its_size_is_not_unpacked_further()
    {
        var bytes = Xlsx.OfXml([("S", new string(' ', 20_000_000))]);
        var entry = bytes.AsSpan().LastIndexOf("xl/worksheets/sheet1.xml"u8);

        // In the archive's directory, an entry's unpacked size stands 22 bytes before its name.
        BitConverter.TryWriteBytes(bytes.AsSpan(entry - 22, 4), 1000);

        AssertRefused("damaged", () => Read(bytes));
    }

    private static void AssertRefusedCheaply(string fragments, string path)
    {
        var before = GC.GetAllocatedBytesForCurrentThread();
        AssertRefused(fragments, () => MarketFiles.ReadData([path], new MarketOptions()));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 100_000_000);
    }

    private string Write(string name, DateOnly first, int step, int count) =>
        folder.Write(name, "Date,Close\n" + string.Join('\n', Enumerable.Range(0, count).Select(row => $"{Phrases.Iso(first.AddDays(row * step))},{100 + (row * row % 11)}")));
}
