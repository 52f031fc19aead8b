using System.Text;
using ActorPortfolio.Markets;
using ActorPortfolio.Numerics;
using ActorPortfolio.Text;
using nietras.SeparatedValues;

namespace ActorPortfolio.Data.Tables;

/// <summary>Delimited text in any encoding, streamed through the Sep library.</summary>
internal sealed class CsvTable : Table
{
    private const int LongestLine = 8_000_000;

    private readonly InputFile file;
    private CsvDialect dialect;
    private bool dropsStrayQuotes;
    private SepReader? reader;
    private int breaksInRow;
    private int widestRow;

    public CsvTable(InputFile file)
        : base(file.Source)
    {
        this.file = file;
        Encoding = TextEncodings.Detect(file);
        Start = ReadStart();
        dialect = CsvDialect.Detect(Start);
        ExpectedRows = CountRows();
    }

    public Encoding Encoding { get; private set; }

    /// <summary>The first lines of the text.</summary>
    public string Start { get; }

    public override char? Separator => dialect.Separator;

    public override long ExpectedRows { get; }

    public override ReadOnlySpan<char> this[int column]
    {
        get
        {
            var cell = column < Width ? reader!.Current[column].Span : [];
            return cell.Length > 0 && cell[0] is > '"' and < '\u007f' && cell[^1] is > '"' and < '\u007f' ? cell : Unwrap(cell);
        }
    }

    public override string Text(int column) => base.Text(column).Replace("\"\"", "\"", StringComparison.Ordinal);

    /// <summary>The whole text. Unless it is lenient, bytes that are not UTF-8 throw.</summary>
    public TextReader OpenText(bool lenient = false)
    {
        file.Stream.Position = 0;
        return new StreamReader(file.Stream, lenient && Encoding is UTF8Encoding ? Encoding.UTF8 : Encoding, detectEncodingFromByteOrderMarks: false, bufferSize: 1 << 16, leaveOpen: true);
    }

    public override bool Next()
    {
        Turns.Offer();

        // Both faults show only when they are reached. The cure is to start again and pass the rows already read.
        for (var after = Line; ; Rewind())
        {
            try
            {
                if (TryAdvance(after, out var found))
                {
                    return found;
                }
            }
            catch (DecoderFallbackException)
            {
                Encoding = CodePages.Guess(file);
                continue;
            }
            catch (NotSupportedException) when (!dropsStrayQuotes)
            {
                // Sep's limit on a row's length, which an open quote reaches in a large file.
            }
            catch (NotSupportedException error)
            {
                throw new InputException($"{Place(Line + 1)} is too long to be a row of a table. Check that this is the right file.", error);
            }

            (dialect, dropsStrayQuotes) = (dialect.WithoutStrayQuotes(), true);
        }
    }

    public override void Rewind()
    {
        reader?.Dispose();
        (reader, Line, Width, breaksInRow) = (null, 0, 0, 0);
    }

    public override void Dispose()
    {
        Rewind();
        base.Dispose();
    }

    private static ReadOnlySpan<char> Unwrap(ReadOnlySpan<char> cell)
    {
        cell = cell.Trim().Trim("\ufeff\u200b\u001a\0").Trim();
        return cell is ['"', .. var inner, '"'] ? inner.Trim() : cell is ['=', '"', .. var formula, '"'] ? formula.Trim() : cell;
    }

    // False when a stray quote has swallowed rows.
    private bool TryAdvance(int afterLine, out bool found)
    {
        reader ??= new SepReaderOptions(new Sep(dialect.Separator)) { HasHeader = false, DisableColCountCheck = true, DisableFastFloat = true }
            .From(dialect.Rewrite is { } rewrite ? new LineRewriter(OpenText(), rewrite) : OpenText());
        while (found = reader.MoveNext())
        {
            var row = reader.Current;

            // Without a header, Sep gives the second row the first one's line number.
            (Line, Width) = (Line + 1 + breaksInRow, row.ColCount);
            breaksInRow = row.Span.ContainsAny('\r', '\n') ? Math.Max(row.Span.Count('\n'), row.Span.Count('\r')) : 0;
            if (Width > MostColumns)
            {
                throw new InputException(
                    $"{Place(Line)} has {Phrases.Whole(Width)} cells, "
                    + $"far over the limit of {Phrases.Whole(SizeLimits.MostAssets)} assets. Give a file with fewer.");
            }

            for (var column = 0; breaksInRow > 0 && !dropsStrayQuotes && column < Width; column++)
            {
                if (row[column].Span is var cell && cell.ContainsAny('\r', '\n') && HoldsRows(cell))
                {
                    return false;
                }
            }

            widestRow = breaksInRow == 0 ? Math.Max(widestRow, Width) : widestRow;
            if (Line > afterLine)
            {
                break;
            }
        }

        return true;
    }

    // A notice in one quoted cell has separators too, but between its words rather than between cells.
    private bool HoldsRows(ReadOnlySpan<char> cell)
    {
        if (cell.Trim() is not ['"', .., '"'])
        {
            return cell.Contains(dialect.Separator);
        }

        foreach (var line in cell.EnumerateLines())
        {
            var separators = line.TrimEnd(dialect.Separator).Count(dialect.Separator);
            var fillsRow = separators == widestRow - 1 && line.IndexOf([dialect.Separator, ' ']) < 0;
            if (separators > 0 && (fillsRow || separators >= line.Count(' ')))
            {
                return true;
            }
        }

        return false;
    }

    // Enough whole lines to judge the dialect by, however wide the table is.
    private string ReadStart()
    {
        for (var length = 1 << 14; ; length *= 2)
        {
            file.Stream.Position = 0;
            var bytes = new byte[Math.Min(length, file.Stream.Length)];
            var count = file.Stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
            var text = (Encoding is UTF8Encoding ? Encoding.UTF8 : Encoding).GetString(bytes, 0, count).TrimStart('\ufeff');
            var end = text.AsSpan().LastIndexOfAny('\r', '\n');
            var lines = Math.Max(text.AsSpan().Count('\n'), text.AsSpan().Count('\r'));
            if (count < length)
            {
                return text;
            }

            if (lines >= 30 || length >= LongestLine || (lines >= 8 && length > 1 << 18))
            {
                return end >= 0 ? text[..end] : throw new InputException(
                    $"{Source} has a first line of over 8 MB, far more than the limit of "
                    + $"{Phrases.Whole(SizeLimits.MostAssets)} assets needs. Check that this is the right file.");
            }
        }
    }

    // One quick pass over the bytes, so that an oversized file is refused before memory is spent on it. The few bytes
    // between the two halves of a wide encoding's line end are no row.
    private long CountRows()
    {
        const int FewestBytes = 4;
        long rows = 0, separators = 0, length = 0;
        var (buffer, couldBeOversized) = (new byte[1 << 16], file.Stream.Length > SizeLimits.MostCells);
        file.Stream.Position = 0;
        for (int count; (count = file.Stream.Read(buffer)) > 0;)
        {
            var bytes = buffer.AsSpan(0, count);
            separators += couldBeOversized ? CountSeparators(bytes) : 0;
            for (int end; (end = bytes.IndexOfAny((byte)'\n', (byte)'\r')) >= 0; bytes = bytes[(end + 1)..])
            {
                (rows, length) = (rows + (length + end >= FewestBytes ? 1 : 0), 0);
                separators += couldBeOversized && bytes[end] == '\n' ? 1 : 0;
            }

            length += bytes.Length;
            if (length > 2 * LongestLine)
            {
                throw new InputException($"{Source} has a line of over 16 MB, too long to be a row of a table. Check that this is the right file.");
            }

            if (separators > SizeLimits.MostCells)
            {
                throw new InputException($"{Source} holds more than the limit of 100 million cells. Give fewer assets, dates or columns.");
            }
        }

        return rows + 1;
    }

    // A quoted number may hold a separator, so a pair of quotes counts for one less; the count errs on the low side.
    private int CountSeparators(ReadOnlySpan<byte> bytes)
    {
        int separators = bytes.Count((byte)dialect.Separator), quoted = bytes.Count((byte)'"') / 2;
        return Math.Max(separators - quoted, Math.Min(separators, quoted));
    }
}
