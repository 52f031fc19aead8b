namespace ActorPortfolio.Data.Tables;

/// <summary>How a text separates its cells.</summary>
/// <param name="Separator">The character between cells, after any rewriting.</param>
/// <param name="Rewrite">Turns a line into ordinary delimited text; null where it is that already.</param>
internal sealed record CsvDialect(char Separator, Func<string, string>? Rewrite = null)
{
    // The comma comes last, because it also appears inside the numbers of files that use the others.
    private const string Separators = "\t;|,";
    private const int MostLines = 300;

    public static CsvDialect Detect(string start)
    {
        var lines = new List<string>();
        using var reader = new StringReader(start);
        while (lines.Count < MostLines && reader.ReadLine() is { } line)
        {
            if (!string.IsNullOrWhiteSpace(line))
            {
                lines.Add(line);
            }
        }

        if (lines.Count > 0 && lines[0].Trim('"') is ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', var declared, ..] && Separators.Contains(declared, StringComparison.Ordinal))
        {
            return new(declared);
        }

        if (MostRegular(lines) is { } separator)
        {
            // Columns lined up with spaces, whose only commas are decimal ones.
            return separator == ',' && lines.Count > 2 && !lines[0].Contains(',', StringComparison.Ordinal) && AreSpaced(lines) ? new('\t', SpacesToTabs) : new(separator);
        }

        // A spreadsheet that opened the file as one column has saved each line as one quoted cell.
        return MostRegular(lines.ConvertAll(Unquote)) is { } inner && (inner != ',' || lines[0].Contains(',', StringComparison.Ordinal)) ? new(inner, Unquote)
            : lines.Count(line => line.AsSpan().Trim().Contains(' ')) * 2 > lines.Count ? new('\t', SpacesToTabs)
            : new('\t');
    }

    /// <summary>The same, except that a quote which does not close on its line is dropped.</summary>
    public CsvDialect WithoutStrayQuotes() => this with
    {
        Rewrite = line =>
        {
            line = Rewrite?.Invoke(line) ?? line;
            return line.AsSpan().Count('"') % 2 == 0 ? line : line.Remove(line.LastIndexOf('"'), 1);
        },
    };

    private static char? MostRegular(List<string> lines)
    {
        var agreeing = new int[Separators.Length];
        var most = 0;
        for (var index = 0; index < Separators.Length; index++)
        {
            var counts = new int[lines.Count];
            for (var line = 0; line < counts.Length; line++)
            {
                counts[line] = CountOutsideQuotes(lines[line], Separators[index]);
            }

            // Lines with figures count double, so that long notes cannot outvote a short table.
            foreach (var count in counts)
            {
                var votes = 0;
                for (var line = 0; count > 0 && line < counts.Length; line++)
                {
                    votes += counts[line] != count ? 0 : EndsInFigure(lines[line]) ? 2 : 1;
                }

                agreeing[index] = Math.Max(agreeing[index], votes);
            }

            most = Math.Max(most, agreeing[index]);
        }

        for (var index = 0; index < Separators.Length && most > 0; index++)
        {
            if (agreeing[index] * 2 > most && (most * 8 >= lines.Count || most > 4))
            {
                return Separators[index];
            }
        }

        return null;
    }

    private static bool EndsInFigure(string line) => line.AsSpan().TrimEnd("\" %") is [.., >= '0' and <= '9'];

    private static int CountOutsideQuotes(string line, char separator)
    {
        var (count, quoted) = (0, false);
        if (!line.Contains(separator, StringComparison.Ordinal))
        {
            return 0;
        }

        foreach (var letter in line)
        {
            quoted ^= letter == '"';
            count += letter == separator && !quoted ? 1 : 0;
        }

        return count;
    }

    private static bool AreSpaced(List<string> lines)
    {
        var words = SpacesToTabs(lines[0]).AsSpan().Count('\t');
        return words > 0 && lines.TrueForAll(line => SpacesToTabs(line).AsSpan().Count('\t') == words && !line.Contains(", ", StringComparison.Ordinal));
    }

    private static string Unquote(string line) => line is ['"', .. var inner, '"'] ? inner.Replace("\"\"", "\"", StringComparison.Ordinal) : line;

    // Keeps "Adj Close" and a date's time with the word before them.
    private static string SpacesToTabs(string line)
    {
        var cells = new List<string>();
        foreach (var word in line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries))
        {
            var continues = cells.Count > 0 && (cells[^1].AsSpan().Count('"') % 2 == 1 || cells[^1].Equals("adj", StringComparison.OrdinalIgnoreCase)
                || (word is [>= '0' and <= '9', _, ':', ..] && char.IsAsciiDigit(cells[^1][^1])));
            if (continues && cells[^1].Length < 1000)
            {
                cells[^1] += " " + word;
            }
            else
            {
                cells.Add(word);
            }
        }

        return string.Join('\t', cells);
    }
}
