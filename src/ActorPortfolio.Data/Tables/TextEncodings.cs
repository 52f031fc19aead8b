using System.Text;
using System.Text.Unicode;

namespace ActorPortfolio.Data.Tables;

/// <summary>Finds a text's encoding from its mark or, failing that, from its bytes.</summary>
internal static class TextEncodings
{
    /// <summary>UTF-8 comes back strict, since a byte of a code page may first appear far into the file.</summary>
    public static Encoding Detect(InputFile file)
    {
        var start = file.Start;
        if (Wide(start) is { } encoding)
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
            : CodePages.Guess(file);
    }

    /// <summary>The whole of a small text, such as an experiment file, and the encoding that it was read in.</summary>
    public static string ReadAll(InputFile file, out Encoding encoding)
    {
        var bytes = new byte[file.Stream.Length];
        file.Stream.Position = 0;
        file.Stream.ReadExactly(bytes);
        encoding = Wide(bytes) ?? (Utf8.IsValid(bytes) ? Encoding.UTF8 : CodePages.Guess(file));
        return encoding.GetString(bytes).TrimStart('\ufeff');
    }

    /// <summary>Whether the encoding was guessed, rather than marked or proved by its bytes.</summary>
    public static bool IsGuess(Encoding encoding) => encoding is not (UTF8Encoding or UnicodeEncoding or UTF32Encoding);

    private static Encoding? Wide(byte[] start) => start switch
    {
        [0xff, 0xfe, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xfe, 0xff, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
        [0xff, 0xfe, ..] => Encoding.Unicode,
        [0xfe, 0xff, ..] => Encoding.BigEndianUnicode,
        [> 0, 0, > 0, 0, > 0, 0, ..] => Encoding.Unicode,
        [0, > 0, 0, > 0, 0, > 0, ..] => Encoding.BigEndianUnicode,
        _ => null,
    };

    private static string? OtherFormat(ReadOnlySpan<byte> start) => start switch
    {
        [0x1f, 0x8b, ..] => "a gzip archive (unpack it first)",
        _ when start.StartsWith("%PDF"u8) => "a PDF document",
        _ when start.StartsWith("ARROW1"u8) => "a Feather or Arrow file",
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
