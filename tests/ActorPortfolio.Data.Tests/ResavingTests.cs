using System.Globalization;
using System.Text;
using ActorPortfolio.Markets;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Data.Tests;

public sealed class ResavingTests
{
    private static readonly string[] DateFormats =
    [
        "yyyy-MM-dd", "yyyy/M/d", "dd/MM/yyyy", "M/d/yyyy", "dd.MM.yy", "M/d/yy", "yy-MM-dd", "d-MMM-yy", "MMM d, yyyy", "dddd, d MMMM yyyy", "yyyyMMdd",
        "yyyy-MM-dd'T23:30:00-06:00'", "dd/MM/yyyy '16:00'", "serial", "spanish",
    ];

    private static readonly string[] SpanishMonths = "ene feb mar abr may jun jul ago sep oct nov dic".Split(' ');

    private Rng rng;

    [Fact]
    public void Every_resaving_of_a_clean_table_reads_to_the_same_bits()
    {
        var rounds = int.Parse(Environment.GetEnvironmentVariable("ACTORPORTFOLIO_FUZZ_ROUNDS") ?? "1000", CultureInfo.InvariantCulture);
        for (var seed = 0; seed < rounds; seed++)
        {
            rng = Rng.For(seed, 0);
            var clean = Clean(seed);
            var text = Save(clean);
            var encoding = Pick(
                new UTF8Encoding(false), Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, new UnicodeEncoding(false, false), CodePagesEncodingProvider.Instance.GetEncoding(1252)!);
            try
            {
                Reading.AssertSame(clean, Reading.Read([.. encoding.GetPreamble(), .. encoding.GetBytes(text)]));
            }
            catch (Exception error)
            {
                Assert.Fail($"Seed {seed}, {encoding.WebName}: {error.Message}\n{text[..Math.Min(text.Length, 600)].ReplaceLineEndings()}");
            }
        }
    }

    private MarketData Clean(int seed)
    {
        var data = SyntheticMarket.Prices(assets: 2 + rng.Next(5), periods: 30 + rng.Next(60), seed);
        data.Assets[1] = "PEÑOLES";
        for (var cell = 0; cell < data.Values.Length; cell++)
        {
            data.Values[cell] = cell >= data.Rows && rng.Next(30) == 0 ? double.NaN : Math.Round(data.Values[cell] * 2000) / 100;
        }

        return data;
    }

    private T Pick<T>(params T[] choices) => choices[rng.Next(choices.Length)];

    private string Save(MarketData data)
    {
        var (dateFormat, number, missing) = (Pick(DateFormats), NumberSpelling(), Pick("", "null", "N/A", "#N/A N/A", "-", "NaN"));
        string Value(int asset, int row) => double.IsNaN(data.Column(asset)[row]) ? missing : number(data.Column(asset)[row]);

        var (assets, order) = (Enumerable.Range(0, data.Assets.Length).ToList(), Enumerable.Range(0, data.Rows).ToArray());
        if (rng.Next(4) == 0 && dateFormat != "yy-MM-dd")
        {
            rng.Shuffle<int>(order);
        }
        else if (rng.Next(3) == 0)
        {
            Array.Reverse(order);
        }

        var (date, isLong) = (Pick("Date", "Fecha", "Datum", "timestamp"), rng.Next(3) == 0);
        List<string[]> table = isLong
            ? [[date, Pick("Ticker", "symbol", "Emisora", "Which"), Pick("Adj Close", "Cierre", "price", "Kurs", "Figure")],
                .. assets.SelectMany(asset => order.Select(row => new[] { Spell(data.Dates![row], dateFormat), data.Assets[asset], Value(asset, row) }))]
            : [[date, .. data.Assets], .. order.Select(row => (string[])[Spell(data.Dates![row], dateFormat), .. assets.Select(asset => Value(asset, row))])];
        table[0] = Array.ConvertAll(table[0], Pick<Converter<string, string>>(name => name, name => name.ToUpperInvariant(), name => name.ToLowerInvariant()));
        if (rng.Next(4) == 0)
        {
            var heading = Pick("", "#", "No.", "Periodo", "index");
            table = [.. table.Select((cells, row) => (string[])[row == 0 ? heading : row.ToString(CultureInfo.InvariantCulture), .. cells])];
        }

        if (rng.Next(5) == 0)
        {
            table.ForEach(Array.Reverse);
        }

        return Write(table);
    }

    private string Write(List<string[]> table)
    {
        var (separator, quoteAll, padding, trailing) = (Pick(",", ";", "\t", "|"), rng.Next(4) == 0, Pick("", "", " "), rng.Next(5) == 0);
        var lines = table.ConvertAll(cells =>
            string.Join(separator + padding, cells.Select(cell => quoteAll || cell.Contains(separator, StringComparison.Ordinal) ? $"\"{cell}\"" : cell)) + (trailing ? separator : ""));
        lines.Insert(1 + rng.Next(lines.Count), Pick("", "  ", separator + separator));
        lines.InsertRange(0, Pick<string[]>(
            [], ["Precios de cierre, en pesos", ""], [$"Exported{separator}2024-06-30", $"Rows{separator}{table.Count}"], [$"sep={separator}"], ["# synthetic; 2023"], ["30/06/2024", ""]));
        lines.AddRange(Pick<string[]>([], [""], ["", "Fuente: made up, 2024; no rights reserved."], [$"Downloaded{separator}2024-06-30"], ["1) Prices are synthetic"]));
        return string.Join(Pick("\n", "\r\n", "\r"), lines);
    }

    private Func<double, string> NumberSpelling()
    {
        var (mark, thousands) = Pick((".", ""), (",", ""), (".", ","), (",", "."), (",", "\u00a0"), (".", "'"));
        var format = new NumberFormatInfo { NumberDecimalSeparator = mark, NumberGroupSeparator = thousands };
        var (pattern, (before, after)) = (Pick("N2", "#,0.##", "E8"), Pick(("", ""), ("", ""), ("$", ""), ("", " €"), ("MXN ", "")));
        return value => before + value.ToString(pattern, format) + after;
    }

    private static string Spell(DateOnly date, string format) => format switch
    {
        "serial" => date.ToDateTime(default).ToOADate().ToString(CultureInfo.InvariantCulture),
        "spanish" => FormattableString.Invariant($"{date.Day} de {SpanishMonths[date.Month - 1]}. de {date.Year}"),
        _ => date.ToString(format, CultureInfo.InvariantCulture),
    };
}
