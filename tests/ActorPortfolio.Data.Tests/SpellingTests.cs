using System.Globalization;
using ActorPortfolio.Data.Spellings;
using ActorPortfolio.Markets;
using CsCheck;

namespace ActorPortfolio.Data.Tests;

public sealed class SpellingTests
{
    [Theory]
    [InlineData(1234.5, "1234.5|1234,5|1,234.5|1.234,5|1 234,5|1\u00a0234,50|1\u202f234.5|1'234.5|1’234.5|+1234.5|1.2345e3|1,2345E+03|１２３４．５|'1234.5|=\"1234.5\"")]
    [InlineData(1234.5, "$1,234.50|US$ 1,234.5|R$ 1.234,50|1.234,50 €|€1234.5|MXN 1234.5|1234,5 zł|Fr. 1'234.50|1 234,50 kr.|£1234.5|\u200e1234.5")]
    [InlineData(-12.5, "-12.5|−12,5|–12.5|(12.5)|12.5-|-$12.50|$-12.50|($12.50)|$ (12.50)|-1250%")]
    [InlineData(0.07, "7%|7 %|7,0%|%7|.07|,07|0.070|7e-2")]
    [InlineData(1234567, "1,234,567|1.234.567|12,34,567|1234567.|1 234 567|1234567,-")]
    public void Each_spelling_of_a_number_gives_the_same_double(double expected, string spellings) =>
        Assert.All(spellings.Split('|'), spelling =>
        {
            NumberText.Read(spelling, DecimalSign.Point, inPercent: false, out var value);
            Assert.Equal(expected, value);
        });

    [Theory]
    [InlineData((int)NumberTraits.IsMissing, "|null|NULL|N/A|#N/A|#N/A N/A|#N/A Field Not Applicable|NaN|NA|-|—|.|n.d.|N/E|#NV|-99.99|-99,99|-99.990|-999|$ -")]
    [InlineData((int)NumberTraits.None, "abc|12abc|1.2M|1,2,3|1.2.3|12 34|1,23.4|1.234,5.6|--5|1e999|inf|#DIV/0!|2024-01-02|T1|1/2|<5|~5|12:30|1e|0x10|5 days")]
    public void Other_cells_are_missing_or_not_numbers(int expected, string cells) =>
        Assert.All(cells.Split('|'), cell => Assert.Equal((NumberTraits)expected, NumberText.Read(cell, DecimalSign.Point, inPercent: false, out _)));

    [Fact]
    public void Numbers_are_rounded_as_the_framework_rounds_them() =>
        Gen.Select(Gen.Long[0, long.MaxValue], Gen.Int[1, 19], Gen.Int[0, 19], Gen.Bool).Sample(
            (number, length, point, inPercent) =>
            {
                var digits = number.ToString("D19", CultureInfo.InvariantCulture)[^length..];
                var text = digits.Insert(Math.Min(point, length), ".");
                NumberText.Read(text, DecimalSign.Point, inPercent, out var value);
                return value == double.Parse(text + (inPercent ? "e-2" : ""), CultureInfo.InvariantCulture);
            },
            seed: "0000000000001",
            iter: 20_000,
            threads: 1);

    [Theory]
    [InlineData("2017-03-21|2017/3/21|2017.03.21|21/03/2017|21-3-17|21.03.2017|21. 3. 2017|20170321|21032017|42815|42815.75|42815,0|1490054400|1490054400000|2017年3月21日")]
    [InlineData("2017-03-21T23:30:00-06:00|2017-03-21 00:00:00+09:00|2017-03-21T00:00:00.000Z|21/03/2017 4:00 PM|20170321 16:00|20170321160000|2017-03-21Z|'2017-03-21")]
    [InlineData("21 Mar 2017|Mar 21, 2017|March 21st, 2017|21-MAR-17|21mar2017|2017-Mar-21|Tuesday, March 21, 2017|Tue Mar 21 00:00:00 UTC 2017|Tue Mar 21 2017 00:00:00 GMT-0600 (CST)")]
    [InlineData("21 de marzo de 2017|martes, 21 de marzo de 2017|mar., 21 mar. 2017|mar 21/03/2017|21 mars 2017|21. März 2017|21. Mrz 17|21 março 2017|21 mrt 2017|21 марта 2017")]
    public void Each_spelling_of_a_date_gives_the_local_day(string spellings) =>
        Assert.All(spellings.Split('|'), spelling => Assert.Equal(new DateOnly(2017, 3, 21).DayNumber, DateText.Read(spelling, DateStyle.Numbers).Dmy));

    [Theory]
    [InlineData("201710|2017-10|2017/10|10/2017|Oct 2017|oct-17|octubre de 2017|2017M10|2017Q4|Q4 2017|2017 Okt|out/17")]
    public void A_month_or_quarter_is_dated_by_its_first_day(string spellings) =>
        Assert.All(spellings.Split('|'), spelling => Assert.Equal(new DateOnly(2017, 10, 1).DayNumber, DateText.Read(spelling, DateStyle.Numbers).Dmy));

    [Theory]
    [InlineData("ene feb mar abr may jun jul ago sept oct nov dic")]
    [InlineData("janv. févr. mars avr. mai juin juil. août sept. oct. nov. déc.")]
    [InlineData("Jän Feb Mär Apr Mai Juni Juli Aug Sep Okt Nov Dez")]
    [InlineData("gen feb mar apr mag giu lug ago set ott nov dic")]
    [InlineData("jan fev mar abr mai jun jul ago set out nov dez")]
    [InlineData("januari februari maart april mei juni juli augustus september oktober november december")]
    [InlineData("sty lut mar kwi maj cze lip sie wrz paź lis gru")]
    public void Months_are_known_in_each_language(string months) =>
        Assert.Equal(Enumerable.Range(1, 12), months.Split(' ').Select(month => DateOnly.FromDayNumber(DateText.Read($"15 {month} 2020", DateStyle.None).Dmy).Month));

    [Theory]
    [InlineData("2017-02-30|2017-13-01|32/01/2017|2017-03-2x|Total|T100|15 jui 2020|12.5|1234|16:00:00|21-Mar|0017-03-21")]
    public void Other_cells_are_not_dates(string cells) => Assert.All(cells.Split('|'), cell => Assert.False(DateText.Read(cell, DateStyle.Numbers).IsDate));
}
