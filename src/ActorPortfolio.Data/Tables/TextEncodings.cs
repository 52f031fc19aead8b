using System.Text;
using System.Text.Unicode;
using ActorPortfolio.Data.Spellings;

namespace ActorPortfolio.Data.Tables;

/// <summary>Finds a text's encoding from its mark or, failing that, from its bytes.</summary>
internal static class TextEncodings
{
    private const int Western = 1252;
    private const int Cyrillic = 1251;

    /// <summary>UTF-8 comes back strict, since a byte of a code page may first appear far into the file.</summary>
    public static Encoding Detect(InputFile file)
    {
        var start = file.Start;
        var encoding = start switch
        {
            [0xff, 0xfe, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xfe, 0xff, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
            [0xff, 0xfe, ..] or [> 0, 0, > 0, 0, > 0, 0, ..] => Encoding.Unicode,
            [0xfe, 0xff, ..] or [0, > 0, 0, > 0, 0, > 0, ..] => Encoding.BigEndianUnicode,
            _ => null,
        };
        if (encoding is not null)
        {
            return encoding;
        }

        if (OtherFormat(start) is { } format)
        {
            throw new InputException($"{file.Source} is {format}, not a table of text or a workbook. Save its table as CSV or .xlsx.");
        }

        var wholeCharacters = start.Length < file.Stream.Length ? start.AsSpan(0, start.AsSpan().LastIndexOfAny((byte)'\n', (byte)'\r', (byte)',') + 1) : start;
        return start is [0xef, 0xbb, 0xbf, ..] ? Encoding.UTF8
            : Utf8.IsValid(wholeCharacters) ? new UTF8Encoding(encoderShouldEmitUTF8Identifier: false, throwOnInvalidBytes: true)
            : CodePage(start);
    }

    /// <summary>
    /// For text that is not valid UTF-8: the code page in which the most headings are known words, and Windows' western
    /// one where that settles nothing. Text that is UTF-8 but for the odd byte stays so.
    /// </summary>
    public static Encoding CodePage(byte[] start)
    {
        var decoded = Encoding.UTF8.GetString(start);
        if (decoded.Count(letter => !char.IsAscii(letter)) >= Math.Max(2 * decoded.AsSpan().Count('\ufffd'), 1))
        {
            return Encoding.UTF8;
        }

        var (best, mostKnown) = (LooksCyrillic(start) ? Cyrillic : Western, 0);
        foreach (var page in (int[])[Western, 1250, Cyrillic, 1254, 850, 10000])
        {
            var cells = Page(page).GetString(start, 0, Math.Min(start.Length, 4096)).Split([',', ';', '\t', '|', '\r', '\n']);
            var known = cells.Count(cell => !Ascii.IsValid(cell) && Vocabulary.RoleOf(cell) is not (Role.Unknown or Role.RowNumber));
            (best, mostKnown) = known > mostKnown ? (page, known) : (best, mostKnown);
        }

        return Page(best);
    }

    private static Encoding Page(int number) => CodePagesEncodingProvider.Instance.GetEncoding(number)!;

    // Western words have an accent here and there; Russian ones have no ASCII letter at all.
    private static bool LooksCyrillic(byte[] start) => start.AsSpan().ContainsAnyInRange((byte)0xc0, (byte)0xff)
        && Enumerable.Range(0, Math.Max(start.Length - 3, 0)).Any(at => !start.AsSpan(at, 4).ContainsAnyInRange((byte)0, (byte)0xbf));

    private static string? OtherFormat(ReadOnlySpan<byte> start) => start switch
    {
        [0x1f, 0x8b, ..] => "a gzip archive (unpack it first)",
        _ when start.StartsWith("%PDF"u8) => "a PDF document",
        _ when start.StartsWith("PAR1"u8) && start.Contains((byte)0) => "a Parquet file",
        _ when start.TrimEnd((byte)0).Contains((byte)0) => "a binary file",
        _ when start.StartsWith("version https://git-lfs"u8) => "a Git LFS pointer (fetch its content first)",
        _ => Encoding.UTF8.GetString(start[..Math.Min(start.Length, 64)]).TrimStart('\ufeff', ' ', '\r', '\n', '\t').ToLowerInvariant() switch
        {
            ['{', '"' or '\n' or '\r' or ' ', ..] or ['[', '{' or '[' or '\n' or '\r', ..] => "JSON",
            ['<', '!' or '?', ..] or ['<', 'h', 't', 'm', 'l', ..] or ['<', 't', 'a', 'b', 'l', 'e', ..] => "a web page or XML (a failed download can leave one)",
            _ => null,
        },
    };
}
