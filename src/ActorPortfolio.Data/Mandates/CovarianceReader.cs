using ActorPortfolio.Data.Series;
using ActorPortfolio.Data.Spellings;
using ActorPortfolio.Data.Tables;
using ActorPortfolio.Markets;
using static ActorPortfolio.Text.Phrases;

namespace ActorPortfolio.Data.Mandates;

/// <summary>
/// Reads a square table with names across and down, or one of its triangles. It may have millions of cells, so they
/// go straight from the table into the matrix.
/// </summary>
internal sealed class CovarianceReader
{
    private readonly Table table;
    private readonly CovarianceHeader header;
    private readonly string[] assets;
    private readonly AssetNames names;
    private readonly DecimalEvidence evidence = new();
    private readonly double[] cells;

    // The line of each asset's row; 0 until it is found.
    private readonly int[] lines;

    private CovarianceReader(Table table, CovarianceHeader header)
    {
        this.table = table;
        this.header = header;
        assets = header.Assets;
        if (assets.Length == 0)
        {
            throw new InputException(
                $"{table.Source} is no square table: its header names no asset. A covariance has the assets' names "
                + "across and down; a file of expected returns goes to --means.");
        }

        SizeLimits.CheckNames($"the header of {table.Source}", assets);
        SizeLimits.CheckSize(table.Source, assets.Length, assets.Length);
        names = new AssetNames(assets, "the header");
        cells = new double[assets.Length * assets.Length];
        lines = new int[assets.Length];
    }

    /// <param name="file">The file.</param>
    /// <param name="context">Where warnings go.</param>
    /// <param name="holdsMeans">Whether <c>--means</c> names the same file, and so reads its column of returns.</param>
    public static CovarianceTable Read(InputFile file, MandateContext context, bool holdsMeans)
    {
        var sheets = MandateRow.TablesOf(file, context.Sign);
        try
        {
            var found = sheets.Select(CovarianceHeader.Find).OfType<CovarianceHeader>().ToList();
            var header = found.MaxBy(own => (Words.Says(own.Table.Source, "cov covariance"), own.Assets.Length))
                ?? throw new InputException(
                    $"{file.Source} has no row of names above its numbers. {CovarianceHeader.Shape}");
            var others = found.FindAll(own => own != header && own.Assets.Length > 1)
                .ConvertAll(own => own.Table.Source);
            if (others.Count > 0)
            {
                context.Warnings.Add($"Read the covariance from {header.Table.Source}, and not {Listed(others)}.");
            }

            if (header.MeansHeading is { } heading && !holdsMeans)
            {
                context.Warnings.Add(
                    $"The numbers under {Words.Quote(heading)} in {header.Table.Source} are not used. "
                    + "To use them as expected returns, name the file in --means too.");
            }

            return new CovarianceReader(header.Table, header).ReadMatrix(context.Sign);
        }
        finally
        {
            sheets.ForEach(sheet => sheet.Dispose());
        }
    }

    private CovarianceTable ReadMatrix(DecimalSign? option)
    {
        ReadRows(DecimalSign.Point);
        var likely = option ?? (table.Separator == ',' ? DecimalSign.Point : null);
        if (evidence.Decide(table, "the matrix", null, likely) == DecimalSign.Comma && evidence.HasOpenCells)
        {
            ReadRows(DecimalSign.Comma);
        }

        string[] rowless = [.. assets.Where((_, asset) => lines[asset] == 0)];
        if (rowless.Length > 0)
        {
            throw NotSquare(
                table.Source,
                $"it has {Counted(assets.Length, "column")} and {Counted(assets.Length - rowless.Length, "row")}, "
                + $"with no row for {Listed(rowless)}");
        }

        MirrorTriangle();
        return new CovarianceTable(table.Source, assets, cells);
    }

    private static InputException NotSquare(string place, string fault) =>
        new($"{place}: the covariance is not square: {fault}. {CovarianceHeader.Shape}");

    private void ReadRows(DecimalSign sign)
    {
        Array.Clear(lines);
        var count = 0;
        for (table.Rewind(); table.Next();)
        {
            if (table.Line <= header.Line || IsNote())
            {
                continue;
            }

            var asset = header.Label < 0 ? count++ : AssetOfRow();
            if (asset >= assets.Length)
            {
                throw NotSquare(table.Place(table.Line), "it has more rows than columns");
            }

            lines[asset] = table.Line;
            ReadRow(asset, sign);
        }
    }

    private bool IsNote()
    {
        var label = header.Label < 0 ? "" : table.Text(header.Label);
        if (names.Find(label) is not null)
        {
            return false;
        }

        bool IsNumber(int column) => CovarianceHeader.IsNumber(table[column]);

        return table[0] is ['#', ..] || !header.Columns.Any(IsNumber);
    }

    private int AssetOfRow()
    {
        var label = table.Text(header.Label);
        var place = table.Place(table.Line);
        var asset = names.Find(label) ?? throw NotSquare(
            place, $"the row {Words.Quote(label)} has no column of that name, among {Listed(assets)}");
        return lines[asset] == 0
            ? asset
            : throw new InputException(
                $"{place}: {label} is already in {table.RowName(lines[asset])}. Keep one row for each asset.");
    }

    private void ReadRow(int asset, DecimalSign sign)
    {
        for (var column = header.Width; column < table.Width; column++)
        {
            if (!table[column].IsEmpty)
            {
                throw NotSquare(
                    table.Place(table.Line),
                    $"the row of {assets[asset]} has more values than the {Counted(assets.Length, "name")} above it");
            }
        }

        for (var other = 0; other < assets.Length; other++)
        {
            var cell = table[header.Columns[other]];
            ref var value = ref cells[(asset * assets.Length) + other];
            var traits = NumberText.Read(cell, sign, inPercent: false, out value, hasGapCodes: false);
            if (traits == NumberTraits.None)
            {
                throw new InputException(
                    $"{table.Place(table.Line)}: {Words.Quote(cell)} under {assets[other]} is not a number. "
                    + "Correct it.");
            }

            evidence.Add(traits, cell, table.Line);
        }
    }

    // Spreadsheets print one triangle. Any other empty cell is a fault.
    private void MirrorTriangle()
    {
        var size = assets.Length;
        var all = Enumerable.Range(0, cells.Length);
        var lacksUpper = all.Where(cell => cell / size < cell % size).All(cell => double.IsNaN(cells[cell]));
        var lacksLower = all.Where(cell => cell / size > cell % size).All(cell => double.IsNaN(cells[cell]));
        for (var cell = 0; cell < cells.Length; cell++)
        {
            var (row, column) = Math.DivRem(cell, size);
            if ((lacksUpper && row < column) || (lacksLower && row > column))
            {
                cells[cell] = cells[(column * size) + row];
            }

            if (double.IsNaN(cells[cell]))
            {
                throw NotSquare(
                    table.Place(lines[row]), $"the row of {assets[row]} has no value under {assets[column]}");
            }
        }
    }
}
