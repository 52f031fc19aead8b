using System.Globalization;
using System.Text;
using ActorPortfolio.Markets;
using ActorPortfolio.Text;
using static ActorPortfolio.Data.Tests.Reading;

namespace ActorPortfolio.Data.Tests;

/// <summary>Tables are written on one line, with a space and a slash between rows.</summary>
public sealed class ShapeTests
{
    private const string TwoAssets = "A: 1.5 1.6 1.7; B: 20 21 19";

    [Theory]
    [InlineData(",A,B / 2024-01-15,1.5,20 / 2024-01-16,1.6,21 / 2024-01-17,1.7,19")]
    [InlineData("A,B / 2024-01-15,1.5,20 / 2024-01-16,1.6,21 / 2024-01-17,1.7,19")]
    [InlineData("Unnamed: 0,Date,A,B / 7,2024-01-17,1.7,19 / 2,2024-01-15,1.5,20 / 4,2024-01-16,1.6,21")]
    [InlineData("\"Date\" \"A\" \"B\" / \"1\" 2024-01-15 1.5 20 / \"2\" 2024-01-16 1.6 21 / \"3\" 2024-01-17 1.7 19")]
    [InlineData("Date        A    B / 2024-01-15  1,5  20 / 2024-01-16  1,6  21 / 2024-01-17  1,7  19")]
    [InlineData("| Date | A | B | / |---|--:|:-:| / | 2024-01-15 | 1.5 | 20 | / | 2024-01-16 | 1.6 | 21 | / | 2024-01-17 | 1.7 | 19 |")]
    [InlineData("\"Date,A,B\" / \"2024-01-15,1.5,20\" / \"2024-01-16,1.6,21\" / \"2024-01-17,1.7,19\"")]
    [InlineData("The 5\" list, unsorted / Date,A,B / 2024-01-15,1.5,20 / 2024-01-16,1.6,21 / 2024-01-17,1.7,19")]
    [InlineData("From,2024-01-15 / To,2024-01-17 / Rows,3 /  / Date,A,B / ,USD,EUR / 2024-01-15,1.5,20 / 2024-01-16,1.6,21 / 2024-01-17,1.7,19 / Total,4.8,60 / Source: made up")]
    [InlineData("Date,A,B / 2024-01-15,1.5,20 / Date,A,B / 2024-01-16,1.6,21 / 2024-01-16,1.6,21 / # resumed / 2024-01-17,1.7,19")]
    [InlineData("Date,Weekday,A,Notes,B / 2024-01-15,Mon,1.5,,20 / 2024-01-16,Tue,1.6,\"late, thin\",21 / 2024-01-17,Wed,1.7,,19")]
    [InlineData("Date,A,A Volume,B,Volume / 2024-01-15,1.5,900,20,70 / 2024-01-16,1.6,800,21,90 / 2024-01-17,1.7,950,19,80")]
    [InlineData("Year,Month,Day,A,B / 2024,1,15,1.5,20 / 2024,1,16,1.6,21 / 2024,1,17,1.7,19")]
    [InlineData("Date,Year,Month,A,B / 2024-01-15,2024,1,1.5,20 / 2024-01-16,2024,1,1.6,21 / 2024-01-17,2024,1,1.7,19")]
    [InlineData("A,B,When / 1.5,20,45306 / 1.6,21,45307 / 1.7,19,45308")]
    [InlineData("Date,A,Date,B / 2024-01-15,1.5,2024-01-17,19 / 2024-01-16,1.6,2024-01-16,21 / 2024-01-17,1.7,2024-01-15,20")]
    [InlineData("Date,Close_A,Close_B,Open_A,Open_B / 2024-01-15,1.5,20,1,2 / 2024-01-16,1.6,21,1,2 / 2024-01-17,1.7,19,1,2")]
    [InlineData("Date,\"('Close', 'A')\",\"('Close', 'B')\" / 2024-01-15,1.5,20 / 2024-01-16,1.6,21 / 2024-01-17,1.7,19")]
    [InlineData("Date,Close (A),Close (B) / 2024-01-15,1.5,20 / 2024-01-16,1.6,21 / 2024-01-17,1.7,19")]
    [InlineData(",Close,,Volume, / Date,A,B,A,B / 2024-01-15,1.5,20,7,8 / 2024-01-16,1.6,21,7,8 / 2024-01-17,1.7,19,7,8")]
    [InlineData(",A,,B, / Date,Open,Close,Open,Close / 2024-01-15,1,1.5,2,20 / 2024-01-16,1,1.6,2,21 / 2024-01-17,1,1.7,2,19")]
    [InlineData("Date,A,B / ,Close,Close / 2024-01-15,1.5,20 / 2024-01-16,1.6,21 / 2024-01-17,1.7,19")]
    [InlineData("2024-01-15,A,1.5 / 2024-01-15,B,20 / 2024-01-16,A,1.6 / 2024-01-16,B,21 / 2024-01-17,A,1.7 / 2024-01-17,B,19")]
    [InlineData("koers;wat;wanneer / 1,5;A;15-1-2024 / 1,6;A;16-1-2024 / 1,7;A;17-1-2024 / 20;B;15-1-2024 / 21;B;16-1-2024 / 19;b;17-1-2024")]
    [InlineData("Fecha,Nombre,Emisora,Moneda,Cierre / 2024-01-15,Ay,A,MXN,1.5 / 2024-01-16,Ay,A,MXN,1.6 / 2024-01-17,Ay,A,MXN,1.7 / 2024-01-15,Be,B,MXN,20 / 2024-01-16,Be,B,MXN,21 / 2024-01-17,Be,B,MXN,19")]
    [InlineData("Prices of B, C, D, and E, daily / Date,A,B / 2024-01-15,1.5,20 / 2024-01-16,1.6,21 / 2024-01-17,1.7,19")]
    [InlineData("Daily data, close, volume / Date,A,B / 2024-01-15,1.5,20 / 2024-01-16,1.6,21 / 2024-01-17,1.7,19")]
    [InlineData("              A   B / Date / 2024-01-15  1.5  20 / 2024-01-16  1.6  21 / 2024-01-17  1.7  19")]
    [InlineData("Date,A,B,Key / 2024-01-15,1.5,20,20240115 / 2024-01-16,1.6,21,20240116 / 2024-01-17,1.7,19,20240117")]
    public void Each_shape_gives_the_same_two_assets(string table)
    {
        var data = Parse(table);

        Assert.Equal(TwoAssets, Describe(data));
        Assert.Equal([new(2024, 1, 15), new(2024, 1, 16), new DateOnly(2024, 1, 17)], data.Dates!);
    }

    [Theory]
    [InlineData("Date,LOW,OPEN,NAV,T,X,DAY / 2024-01-15,1.5,2.5,3.5,4.5,5.5,6.5", "LOW: 1.5; OPEN: 2.5; NAV: 3.5; T: 4.5; X: 5.5; DAY: 6.5")]
    [InlineData("date,aapl,low,vol / 2024-01-15,1.5,2.5,3.5", "aapl: 1.5; low: 2.5; vol: 3.5")]
    [InlineData("Date,AAPL,Low,Volume / 2024-01-15,1.5,2.5,300", "AAPL: 1.5")]
    [InlineData("Date,LOW / 2024-01-15,1.5", "LOW: 1.5")]
    [InlineData("Date,T. Rowe Price,Low Vol,MSCI Value,High Yield / 2024-01-15,1.5,2.5,3.5,4.5", "T. Rowe Price: 1.5; Low Vol: 2.5; MSCI Value: 3.5; High Yield: 4.5")]
    [InlineData("Date,7203,6758 / 2024-01-15,2500,13000 / 2024-01-16,2510,13050", "7203: 2500 2510; 6758: 13000 13050")]
    [InlineData("date,permno,prc / 20240115,10001,1.5 / 20240115,10002,2.5", "10001: 1.5; 10002: 2.5")]
    [InlineData("date,ticker,close / 2024-01-15,NA,1.5 / 2024-01-15,TRUE,2.5", "NA: 1.5; TRUE: 2.5")]
    [InlineData("Date,PE&OLES,<b>x</b>,[red],=1+1,\"a \"\"b\"\", c\" / 2024-01-15,1.5,2.5,3.5,4.5,5.5", "PE&OLES: 1.5; <b>x</b>: 2.5; [red]: 3.5; =1+1: 4.5; a \"b\", c: 5.5")]
    [InlineData("Date,Close,Mood / 2024-01-15,1.5,calm / 2024-01-16,1.6,wild", "prices: 1.5 1.6")]
    [InlineData("Date,Close,Adj Close / 2024-01-15,1.5, / 2024-01-16,1.6,", "prices: 1.5 1.6")]
    [InlineData("Symbol,AAPL / Date,Open,Close / 2024-01-15,1.4,1.5 / 2024-01-16,1.5,1.6", "AAPL: 1.5 1.6")]
    [InlineData("Date,Open,High,Low,Zaro / 2024-01-15,1.4,1.6,1.3,1.5", "prices: 1.5")]
    [InlineData("Date;A;B / 2024-01-15;1.234;5,5 / 2024-01-16;998;5,6", "A: 1234 998; B: 5.5 5.6")]
    [InlineData("Date;A;B / 2024-01-15;1.234;5,5 / 2024-01-16;1.2;5,6", "A: 1.234 1.2; B: 5.5 5.6")]
    [InlineData("Date,A / 2024-01-15,1.234 / 2024-01-16,1.235", "A: 1.234 1.235")]
    [InlineData("Date,A,B / 2024-01-15,1.5,20 / 2024-01-16,1.6 / 2024-01-17,1.7", "A: 1.5 1.6 1.7; B: 20 NaN NaN")]
    [InlineData("Date,A,B / 2024-01-15,100,50 / 2024-01-16,101,51 / 2024-01-17,102,52", "A: 100 101 102; B: 50 51 52")]
    [InlineData("A,B / 1.5,20 / 1.6,21 / 1.7,19", TwoAssets)]
    [InlineData("Week,A,B / 3,1.7,19 / 2,1.6,21 / 1,1.5,20", TwoAssets)]
    [InlineData("Market,A,B / T1,1.5,20 / T2,1.6,21 / T3,1.7,19 / Mean,1.6,20", TwoAssets)]
    [InlineData("Year,A,B / 2021,1.5,20 / 2023,1.7,19 / 2022,1.6,21", TwoAssets)]
    [InlineData("t,o,h,l,c,v / 1705276800000,1.4,1.7,1.3,1.5,90 / 1705363200000,1.5,1.7,1.4,1.6,80", "prices: 1.5 1.6")]
    [InlineData("Date,O,H,L,C / 2024-01-15,55.5,130.5,70.5,52.5", "O: 55.5; H: 130.5; L: 70.5; C: 52.5")]
    [InlineData("Date,Open,High,Close adjusted for splits / 2024-01-15,1.4,1.7,1.5", "prices: 1.5")]
    [InlineData("Date,ADJ.DE,VAR.OL / 2024-01-15,1.5,2.5", "ADJ.DE: 1.5; VAR.OL: 2.5")]
    public void Assets_are_told_from_other_columns(string table, string expected) => Assert.Equal(expected, Describe(Parse(table)));

    [Theory]
    [InlineData(" / ", "prices.csv is empty")]
    [InlineData("Date,A,B", "prices.csv has no rows")]
    [InlineData("Date,A,B / 2024-01-15,1.5,20 / 2024-01-16,0,21", "prices.csv, line 3|A on 2024-01-16|zero")]
    [InlineData("Date,A,B / 2024-01-15,1.5,20 /  / 2024-01-16,1.6,-21", "line 4|B|negative")]
    [InlineData("Date,A,B / 2024-01-15,1.5,abc / 2024-01-16,1.6,21", "line 2|B|'abc'|not a number")]
    [InlineData("Date,A / 2024-01-15,abc / 2024-01-16,1.6 / 2024-01-17,1.7", "line 2|'abc'")]
    [InlineData("Date,Open,Close / 2024-01-15,1.5,abc / 2024-01-16,1.6,def", "line 2|'abc'")]
    [InlineData("Date,A,B / 2024-01-15,1.5,20 / 2024-01-16,1.6,21 / 2024-01-15,1.5,22", "line 4|duplicate date|B|2024-01-15|line 2")]
    [InlineData("Date,A,A / 2024-01-15,1.5,20", "duplicate ticker A")]
    [InlineData("Date,A,B / 2024-13-45,1.5,20 / 2024-01-16,1.6,21 / 2024-01-17,1.7,19", "line 2|'2024-13-45' is not a date")]
    [InlineData("Date,A,B / yesterday,15,20 / 2024-01-16,16,21 / 2024-01-17,17,19", "line 2|'yesterday' is not a date")]
    [InlineData("Date,A,B / 2024-01-15,1.5,20 / ,1.6,21 / 2024-01-17,1.7,19", "line 3|no date")]
    [InlineData("Date,A,B / 2024-01-15,1.5,20 / 2024-01-16,1.6,21 / 2024-02-30,1.7,19", "line 4|'2024-02-30'")]
    [InlineData("Date,A,B / 15 tammik. 2024,1.5,20 / 16 tammik. 2024,1.6,21", "line 2|not a date that can be read")]
    [InlineData("Date,A / 24/01/15,1.5 / 24/01/16,1.6 / 24/01/17,1.7", "two-digit years|--date-order")]
    [InlineData("Date,A / Jan 15,1.5 / Jan 16,1.6 / Jan 17,1.7", "no year")]
    [InlineData("Date,A / 01/02/2024,1.5 / 01/03/2024,1.6 / 01/04/2024,1.7", "'01/02/2024'|--date-order dmy (monthly|--date-order mdy (daily")]
    [InlineData("Date,A / 13/01/2024,1.5 / 14/01/2024,1.6 / 01/15/2024,1.7", "line 4|'01/15/2024'|another order")]
    [InlineData("Date;A / 2024-01-15;1.234 / 2024-01-16;1.235", "line 2|'1.234'|--decimal")]
    [InlineData("Date,A / 2024-01-15,\"1,234\" / 2024-01-16,\"1,235\"", "--decimal")]
    [InlineData("Date,A / 2024-01-15,998 / 2024-01-16,1.002", "--decimal")]
    [InlineData("Date;A / 2024-01-15;1.5 / 2024-01-16;1,6", "line 3|another decimal sign")]
    [InlineData("Date,A,B / 2024-01-15,1,5,20 / 2024-01-16,1,6,21", "line 2 has 4 cells")]
    [InlineData("Date,A,B / 2024-01-15,1.5,20 / 2024-01-16,21 / 2024-01-17,1.7,19", "line 3 has 2 cells")]
    [InlineData("Date,A,B / 2024-01-15,1.5,20 / 2024-01-16,1.6,21 / 2024-01-17,1.", "line 4|cut short")]
    [InlineData("Date,A,,B / 2024-01-15,1.5,7.5,20", "column 3|no name")]
    [InlineData("2024-01-15,1.5,20 / 2024-01-16,1.6,21", "no header")]
    [InlineData("Date,Open,High,Low,Volume / 2024-01-15,1.5,1.6,1.4,100", "closing price")]
    [InlineData("Date,Close,Close / 2024-01-15,1.5,20", "several columns")]
    [InlineData("date,ticker,foo,bar / 2024-01-15,A,1.5,20", "closing price")]
    [InlineData("date,ticker,price / 2024-01-15,A,1.5 / 2024-01-16,,1.6", "line 3|no ticker")]
    [InlineData("ticker,price / A,1.5 / B,20", "none of dates")]
    [InlineData("date,variable,value / 2024-01-15,Open,1.5 / 2024-01-15,Close,1.6", "fields such as Close")]
    [InlineData("Date,A,B / 2024-01-15,0.01,-0.02 / 2024-01-16,-0.01,0.03", "--returns")]
    [InlineData("Date,A,B / 2024-01-15,1%,2% / 2024-01-16,1.5%,3%", "--returns")]
    [InlineData("date,ticker,ret / 2024-01-15,A,0.01", "--returns")]
    [InlineData("<!DOCTYPE html><html>Too many requests</html>", "web page")]
    [InlineData("{\"error\": 404}", "JSON")]
    [InlineData("2 / .1 .2 / .1 .3 / 1 1 1 / 2 2 1", "lacks the correlation of assets 1 and 2")]
    [InlineData("2 / .1 .2 / .1 .3 / 1 2 1.5", "line 4|1.5")]
    public void Faults_are_refused_with_their_place_and_cause(string table, string fragments) => AssertRefused(fragments, () => Parse(table));

    [Fact]
    public void The_options_settle_what_a_file_leaves_open()
    {
        const string Table = "Date;A / 01/02/2024;1.234 / 01/03/2024;1.235";

        var european = Parse(Table, new() { DateOrder = DateOrder.Dmy, DecimalSign = DecimalSign.Comma });
        var american = Parse(Table, new() { DateOrder = DateOrder.Mdy, DecimalSign = DecimalSign.Point });

        Assert.Equal((new DateOnly(2024, 2, 1), 1234), (european.Dates![0], european.Values[0]));
        Assert.Equal((new DateOnly(2024, 1, 2), 1.234), (american.Dates![0], american.Values[0]));
        AssertRefused("--date-order mdy", () => Parse("Date,A / 13/02/2024,1.5", new() { DateOrder = DateOrder.Mdy }));
        AssertRefused("--decimal comma", () => Parse("Date,A / 2024-02-13,1.5", new() { DecimalSign = DecimalSign.Comma }));
    }

    [Fact]
    public void One_cell_far_down_settles_a_whole_column()
    {
        var rows = Enumerable.Range(0, 400).Select(day => $"{Phrases.Iso(new DateOnly(2020, 1, 1).AddDays(day))};{(day == 399 ? "999,5" : $"1.{day:000}")}");

        Assert.Equal([1000, 1001, 1002], Read("Date;A\n" + string.Join('\n', rows)).Values[..3]);
    }

    [Fact]
    public void A_byte_of_a_code_page_far_down_is_read_too()
    {
        var rows = Enumerable.Range(0, 8000).Select(day => $"{Phrases.Iso(new DateOnly(2000, 1, 1).AddDays(day))},{(day < 7990 ? "A" : "PEÑOLES")},1.5");

        var data = Read(Encoding.Latin1.GetBytes("date,ticker,price\n" + string.Join('\n', rows)));

        Assert.Equal(["A", "PEÑOLES"], data.Assets);
        Assert.Equal(8000, History.Present(data.Values));
    }

    [Fact]
    public void One_stray_byte_does_not_garble_the_names() =>
        Assert.Equal(["PEÑOLES", "Télécom"], Read([.. "Date,PEÑOLES,Télécom\n2024-01-15,1.5,2.5\n"u8, 0xa9, .. " 2024"u8]).Assets);

    [Theory]
    [InlineData(850, "Fecha;Apertura;Máximo;Último")]
    [InlineData(10000, "Fecha;Apertura;Máximo;Último")]
    [InlineData(1250, "Data;Otwarcie;Najwyższy;Zamknięcie")]
    [InlineData(1251, "Дата;Откр.;Макс.;Цена")]
    public void The_code_page_is_the_one_in_which_the_headings_are_words(int page, string header) =>
        Assert.Equal([1.5], Read(CodePagesEncodingProvider.Instance.GetEncoding(page)!.GetBytes($"{header}\n2024-01-15;1,4;1,6;1,5")).Values);

    [Fact]
    public void Quotes_under_unknown_headings_are_not_taken_for_four_assets()
    {
        var closes = SyntheticMarket.Prices(1, 60);
        var rows = Enumerable.Range(1, 60).Select(day =>
        {
            double open = closes.Values[day - 1], close = closes.Values[day];
            return FormattableString.Invariant($"{closes.Dates![day]:O},{open},{Math.Max(open, close) + 0.2},{Math.Min(open, close) - 0.2},{close}");
        });

        AssertRefused("open, high, low and close", () => Read("Nap,Nyito,Legmagasabb,Legalacsonyabb,Zaro\n" + string.Join('\n', rows)));
    }

    [Theory]
    [InlineData("Date,A / 2024-01-15,101.5 / 2024-01-16,102.5", false, "prices rather than returns")]
    [InlineData("Date,A / 2024-01-15,1.5 / 2024-01-16,-0.7 / 2024-01-17,-2.5", false, "--percent")]
    [InlineData("Date,A / 2024-01-15,1.5 / 2024-01-16,-120", true, "line 3|more than everything")]
    public void Returns_in_other_units_are_refused(string table, bool percent, string fragments) =>
        AssertRefused(fragments, () => Parse(table, new() { Returns = true, Percent = percent }));

    [Theory]
    [InlineData("Date,A / 2024-01-15,0.015 / 2024-01-16,-0.007", false)]
    [InlineData("Date,A / 2024-01-15,1.5% / 2024-01-16,-0.7%", false)]
    [InlineData("Date,A / 2024-01-15,1.5% / 2024-01-16,-0.7%", true)]
    [InlineData("Date,A / 2024-01-15,1.5 / 2024-01-16,(0.7)", true)]
    [InlineData("date,ticker,price,ret / 2024-01-15,A,10,0.015 / 2024-01-16,A,11,-0.007", false)]
    public void Returns_are_divided_by_a_hundred_once_at_most(string table, bool percent) =>
        Assert.Equal("A: 0.015 -0.007", Describe(Parse(table, new() { Returns = true, Percent = percent })));

    [Theory]
    [InlineData(1, "gross returns")]
    [InlineData(0, "Add --returns")]
    public void Returns_that_are_never_negative_are_still_not_prices(double offset, string fragments)
    {
        var prices = SyntheticMarket.Prices(assets: 1, periods: 100);
        var returns = prices.Values.Zip(prices.Values.Skip(1), (from, to) => Math.Abs(offset + (to / from) - 1));

        AssertRefused(fragments, () => Read(SyntheticMarket.ToCsv(prices.Slice(1, 100) with { Values = [.. returns] })));
    }

    [Fact]
    public void A_bad_cell_that_the_options_leave_out_is_no_obstacle()
    {
        const string Table = "Date,A,B / 2024-01-15,1.5,0 / 2024-01-16,1.6,21";

        Assert.Equal("A: 1.5 1.6; B: NaN 21", Describe(Parse(Table, new() { Exclude = ["b"] })));
        Assert.Equal("A: 1.5 1.6; B: NaN 21", Describe(Parse(Table, new() { From = new DateOnly(2024, 1, 16) })));
    }

    private static MarketData Parse(string table, MarketOptions? options = null) => Read(table.Replace(" / ", "\n", StringComparison.Ordinal), options);

    private static string Describe(MarketData data) => string.Join("; ", data.Assets.Select((name, asset) =>
        $"{name}: {string.Join(' ', data.Column(asset).ToArray().Select(value => value.ToString(CultureInfo.InvariantCulture)))}"));
}
