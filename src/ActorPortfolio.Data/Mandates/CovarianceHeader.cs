using ActorPortfolio.Data.Spellings;
using ActorPortfolio.Data.Tables;
using ActorPortfolio.Markets;

namespace ActorPortfolio.Data.Mandates;

/// <summary>The row of names above a covariance, and where the rows below keep their names and values.</summary>
/// <param name="Table">The file or sheet.</param>
/// <param name="Line">The header's line.</param>
/// <param name="Label">The column that names each row; −1 where rows just follow the header's order.</param>
/// <param name="Assets">The names across.</param>
/// <param name="Columns">The column of each one's values.</param>
/// <param name="Width">The columns from this one on must be empty.</param>
internal sealed record CovarianceHeader(Table Table, int Line, int Label, string[] Assets, int[] Columns, int Width)
{
    public const string Shape = "It needs the same assets' names across and down, and a number for each pair.";

    private const int MostRowsAbove = 50;

    /// <summary>The heading of a column of expected returns beside the matrix, if there is one.</summary>
    public string? MeansHeading { get; private init; }

    /// <summary>Null for a table in which no names stand above numbers.</summary>
    public static CovarianceHeader? Find(Table table)
    {
        var rows = new List<MandateRow>();
        for (table.Rewind(); rows.Count(row => row.HasAmount) < 4 && rows.Count < MostRowsAbove && table.Next();)
        {
            var cells = Enumerable.Range(0, table.Width).Select(table.Text).ToArray();
            var isRule = cells.All(cell => cell.AsSpan().Trim("-:=`").IsEmpty);
            if (!isRule && !cells[0].StartsWith("# ", StringComparison.Ordinal))
            {
                var used = cells[..(Array.FindLastIndex(cells, cell => cell.Length > 0) + 1)];
                rows.Add(new MandateRow(table, table.Line, used, StartsPart: false));
            }
        }

        var pairs = rows.Zip(rows.Skip(1)).Where(pair => HoldsNames(pair.First) && HasValues(pair.Second)).ToList();
        foreach (var (header, below) in pairs)
        {
            // Assets may be named by numbers, so the surest sign is a row that is named as a column.
            bool NamesColumn(int column) =>
                below[column].Length > 0 && header.Cells.Contains(below[column], StringComparer.OrdinalIgnoreCase);

            // In a Parquet file from pandas, the names come last.
            var texts = Enumerable.Range(0, below.Cells.Length).Where(column => !below.IsNumber(column));
            var label = texts.Append(FirstFilled(below)).FirstOrDefault(NamesColumn, -1);
            if (label >= 0)
            {
                return Of(header, below, label);
            }
        }

        var (words, first) = pairs.Find(pair => !HasValues(pair.First));
        return words is null ? null : Of(words, first, first.IsNumber(FirstFilled(first)) ? -1 : FirstFilled(first));
    }

    public static bool IsNumber(ReadOnlySpan<char> cell) =>
        NumberText.Read(cell, DecimalSign.Point, inPercent: false, out _, hasGapCodes: false)
            .HasFlag(NumberTraits.IsNumber);

    private static int FirstFilled(MandateRow row) => Array.FindIndex(row.Cells, cell => cell.Length > 0);

    private static bool HasValues(MandateRow row) => row.Cells.Any(cell => IsNumber(cell));

    private static bool HoldsNames(MandateRow row) =>
        row.Cells.All(cell => !IsNumber(cell) || cell.All(char.IsAsciiDigit));

    private static CovarianceHeader Of(MandateRow header, MandateRow below, int label)
    {
        // R writes no heading above the rows' names, so its header is one cell short.
        var namesRow = label >= 0 && header[label].Equals(below[label], StringComparison.OrdinalIgnoreCase);
        var shift = namesRow && header.Cells.Count(cell => cell == header[label]) == 1 ? 1 : 0;
        var width = header.Cells.Length + shift;
        string HeadingOf(int column) => header[column - shift];

        var columns = Enumerable.Range(0, width).Where(column => column != label)
            .SkipWhile(column => HeadingOf(column).Length == 0)
            .ToList();
        bool MayBeAside(int column) => HeadsMeans(HeadingOf(column)) || below.Traits(column) == NumberTraits.None;

        // Means or remarks may stand beside the matrix, but "Absolute Return" is an asset if it has a row too.
        var asides = label < 0 ? [] : columns.FindAll(MayBeAside);
        if (asides.Count > 0)
        {
            var labels = LabelsOf(header.Table, label);
            asides.RemoveAll(column => labels.Contains(HeadingOf(column)));
            columns.RemoveAll(asides.Contains);
        }

        return new(header.Table, header.Line, label, [.. columns.Select(HeadingOf)], [.. columns], width)
        {
            MeansHeading = asides.Select(HeadingOf).FirstOrDefault(HeadsMeans),
        };
    }

    // In capitals, MU is a ticker.
    private static bool HeadsMeans(string heading) => heading.Any(char.IsLower) && FiguresReader.HeadsMeans(heading);

    private static HashSet<string> LabelsOf(Table table, int label)
    {
        var labels = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        for (table.Rewind(); table.Next();)
        {
            labels.Add(table.Text(label));
        }

        return labels;
    }
}
