using System.Globalization;
using System.IO.Compression;
using System.Text;
using ActorPortfolio.Markets;
using ActorPortfolio.Numerics;
using ActorPortfolio.Text;
using ExcelDataReader;
using ExcelDataReader.Exceptions;

namespace ActorPortfolio.Data.Tables;

/// <summary>A table in a workbook, with its sheet's name.</summary>
internal sealed record Sheet(string Name, Table Table);

/// <summary>Turns the sheets of an .xlsx or .xls file into tables, spelling dates and numbers so that they read back unchanged.</summary>
internal static class Workbook
{
    public const long MostUnpackedBytes = 256_000_000;

    private static CultureInfo Invariant => CultureInfo.InvariantCulture;

    /// <summary>The sheet that <paramref name="wanted"/> names or numbers, or else every visible one.</summary>
    public static List<Sheet> Read(InputFile file, string? wanted, DecimalSign? sign)
    {
        try
        {
            CheckSize(file);
            Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
            return file.IsZip ? ReadPackage(file, wanted, sign) : Read(file.Stream, file.Source, wanted, sign);
        }
        catch (InvalidPasswordException error)
        {
            throw new InputException($"{file.Source} is protected by a password. Save a copy without one.", error);
        }
        catch (Exception error)
            when (error is not (InputException or OutOfMemoryException or OperationCanceledException))
        {
            // The library reports a damaged file with whichever exception its parser runs into.
            throw new InputException($"{file.Source} is damaged, or is not an Excel workbook. Open it in a spreadsheet and save it as .xlsx or CSV.", error);
        }
    }

    private static List<Sheet> ReadPackage(InputFile file, string? wanted, DecimalSign? sign)
    {
        using var archive = new ZipArchive(file.Stream, ZipArchiveMode.Read, leaveOpen: true);
        if (archive.Entries.Any(entry => entry.Name.Equals("workbook.bin", StringComparison.OrdinalIgnoreCase)))
        {
            throw new InputException(
                $"{file.Source} is a binary workbook (.xlsb), which cannot be read. Save it as .xlsx or CSV.");
        }

        try
        {
            if (!PlainXlsx.IsNeeded(archive))
            {
                return Read(file.Stream, file.Source, wanted, sign);
            }
        }
        catch (Exception error)
            when (error is not (InputException or OutOfMemoryException or OperationCanceledException))
        {
            // It may be valid all the same. If it is damaged, its plain copy fails too.
        }

        using var plain = PlainXlsx.Rewrite(archive);
        using var copy = new ZipArchive(plain, ZipArchiveMode.Read, leaveOpen: true);
        var countsFrom1904 = PlainXlsx.CountsFrom1904(copy);
        var sheets = Read(plain, file.Source, wanted, sign);
        sheets.ForEach(sheet => sheet.Table.CountsFrom1904 = countsFrom1904);
        return sheets;
    }

    private static List<Sheet> Read(Stream stream, string source, string? wanted, DecimalSign? sign)
    {
        stream.Position = 0;
        using var reader = ExcelReaderFactory.CreateReader(stream, new ExcelReaderConfiguration { LeaveOpen = true });
        return ReadSheets(reader, source, wanted, sign);
    }

    // An entry cannot unpack to more than its stated size: the framework's reader stops there.
    private static void CheckSize(InputFile file)
    {
        double unpacked = file.Stream.Length;
        var isWorkbook = true;
        if (file.IsZip)
        {
            using var archive = new ZipArchive(file.Stream, ZipArchiveMode.Read, leaveOpen: true);
            unpacked = archive.Entries.Sum(entry => (double)(ulong)entry.Length);
            isWorkbook = archive.Entries.Any(entry => entry.Name.Contains("workbook", StringComparison.OrdinalIgnoreCase));
        }

        if (unpacked > MostUnpackedBytes)
        {
            throw new InputException($"{file.Source} unpacks to {Phrases.Whole((long)(unpacked / 1e6))} MB, more than the limit of 256 MB for a workbook. Save its table as CSV.");
        }

        if (!isWorkbook)
        {
            throw new InputException($"{file.Source} is a zip archive or an OpenDocument file, not an Excel workbook. Unpack it, or save its table as .xlsx or CSV.");
        }
    }

    private static List<Sheet> ReadSheets(IExcelDataReader reader, string source, string? wanted, DecimalSign? sign)
    {
        var (sheets, names) = (new List<Sheet>(), new List<string>());
        var number = int.TryParse(wanted, NumberStyles.None, Invariant, out var parsed) ? parsed : 0;
        long cells = 0;
        do
        {
            var name = Spellings.Words.Clean(reader.Name ?? "");
            names.Add(name);
            var isNamed = name.Equals(wanted?.Trim(), StringComparison.OrdinalIgnoreCase);
            if (wanted is null ? reader.VisibleState is null or "visible" : isNamed || names.Count == number)
            {
                var place = reader.ResultsCount > 1 ? $"{source}, sheet '{name}'" : source;
                if ((cells += (long)reader.RowCount * Math.Max(reader.FieldCount, 1)) > SizeLimits.MostCells)
                {
                    throw new InputException($"{place} spans more than the limit of 100 million cells. Delete the empty rows and columns after its table, or save it as CSV.");
                }

                sheets.Add(new Sheet(name, SplitIfOneColumn(ReadGrid(reader, place, sign))));
                if (isNamed)
                {
                    return [sheets[^1]];
                }
            }
        }
        while (reader.NextResult());

        return sheets.Count > 0 ? sheets : throw new InputException(wanted is null
            ? $"{source} has no visible sheet. Name one with --sheet: {Phrases.Listed(names)}."
            : $"--sheet {wanted}: {source} has no such sheet, only {Phrases.Listed(names)}.{Spelling.Suggest(wanted, names)}");
    }

    private static Grid ReadGrid(IExcelDataReader reader, string source, DecimalSign? sign)
    {
        var grid = new Grid(source, "row");
        var formats = new Dictionary<string, NumberFormat>(StringComparer.Ordinal);
        string Cell(int column) => Spell(reader, column, sign, formats);

        // A cell merged downwards, such as a date or a sector beside several tickers, holds for each of its rows.
        var merges = (reader.MergeCells ?? []).Where(range => range.ToRow > range.FromRow && range.ToColumn == range.FromColumn).ToLookup(range => range.FromRow + 1);
        var (mergedText, mergedUntil) = (new string[reader.FieldCount], new int[reader.FieldCount]);
        for (var row = 1; reader.Read(); row++)
        {
            Turns.Offer();
            for (var column = 0; column < reader.FieldCount; column++)
            {
                grid.Add(row <= mergedUntil[column] ? mergedText[column] : Cell(column));
            }

            foreach (var range in merges[row].Where(range => (uint)range.FromColumn < (uint)reader.FieldCount))
            {
                mergedText[range.FromColumn] = Cell(range.FromColumn);
                mergedUntil[range.FromColumn] = range.ToRow + 1;
            }

            grid.EndRow(row);
        }

        return grid;
    }

    private static string Spell(
        IExcelDataReader reader, int column, DecimalSign? sign, Dictionary<string, NumberFormat> formats)
    {
        var value = reader.GetValue(column);
        if (value is not double number)
        {
            return value is DateTime date ? TypedCells.Spell(date) : Convert.ToString(value, Invariant)?.Trim() ?? "";
        }

        var code = reader.GetNumberFormatString(column) ?? "";
        if (!formats.TryGetValue(code, out var format))
        {
            formats[code] = format = NumberFormat.Parse(code);
        }

        var text = number.ToString(Invariant);
        if (format.IsPercent && Math.Abs(number) < 1e15)
        {
            // A percentage keeps its sign, so that --percent cannot divide it a second time.
            var percent = decimal.Parse(text, NumberStyles.Float, Invariant) * 100;
            return TypedCells.Spell(percent.ToString("G29", Invariant), sign) + "%";
        }

        text = TypedCells.Spell(text, sign);
        return format.Currency.Length > 0 ? $"{text} {format.Currency}" : text;
    }

    // A CSV file that was opened with the wrong separator has whole lines in its first column.
    private static Table SplitIfOneColumn(Grid grid)
    {
        var text = new StringBuilder();
        for (var line = 1; grid.Widest == 1 && grid.Next(); line = grid.Line)
        {
            text.Append('\n', grid.Line - line).Append(grid[0]);
        }

        grid.Rewind();
        var lines = text.ToString();
        return lines.AsSpan().Count(',') + lines.AsSpan().Count(';') >= grid.ExpectedRows && lines is [not ('{' or '[' or '<'), ..]
            ? new CsvTable(InputFile.Of(grid.Source, "", new MemoryStream(Encoding.UTF8.GetBytes(lines))))
            : grid;
    }
}
