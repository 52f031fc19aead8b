namespace ActorPortfolio.Reports.Text;

/// <summary>Rows for the terminal, CSV or a report. Without headers it is a list of labelled facts.</summary>
internal sealed class Table(params IReadOnlyList<string> headers)
{
    private readonly List<Cell[]> rows = [];

    public IReadOnlyList<string> Headers => headers;

    public IReadOnlyList<Cell[]> Rows => rows;

    /// <summary>Writes one record, for output too long to collect in a table.</summary>
    public static void WriteCsvRow(TextWriter output, params IEnumerable<Cell> cells) =>
        output.WriteLine(string.Join(',', cells.Select(cell => cell.IsNumber ? cell.Exact : UserText.ForCsv(cell.Exact))));

    public Table Add(params Cell[] cells)
    {
        rows.Add(cells);
        return this;
    }

    public bool AlignsRight(int column) => headers.Count > 0 && rows.TrueForAll(row => column >= row.Length || row[column].IsNumber);

    public void WriteCsv(TextWriter output)
    {
        WriteCsvRow(output, headers.Select(header => (Cell)header));
        rows.ForEach(row => WriteCsvRow(output, row));
    }

    /// <summary>Aligned columns without borders or colour, which grep and awk can read as well as people.</summary>
    public void WriteText(TextWriter output)
    {
        var lines = rows.ConvertAll(row => Array.ConvertAll(row, cell => UserText.Printable(cell.Shown)));
        if (headers.Count > 0)
        {
            lines.Insert(0, [.. headers.Select(UserText.Printable)]);
        }

        var columns = 0;
        lines.ForEach(line => columns = Math.Max(columns, line.Length));
        var (widths, right) = (new int[columns], new bool[columns]);
        for (var column = 0; column < columns; column++)
        {
            right[column] = AlignsRight(column);
            lines.ForEach(line => widths[column] = Math.Max(widths[column], column < line.Length ? UserText.Width(line[column]) : 0));
        }

        foreach (var line in lines)
        {
            for (var column = 0; column < line.Length; column++)
            {
                var padding = new string(' ', widths[column] - UserText.Width(line[column]));
                line[column] = right[column] ? padding + line[column] : line[column] + padding;
            }

            output.WriteLine(string.Join("  ", line).TrimEnd());
        }
    }
}
