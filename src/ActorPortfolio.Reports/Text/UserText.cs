using System.Globalization;
using System.Text;

namespace ActorPortfolio.Reports.Text;

/// <summary>Keeps names from files, such as <c>=1+1</c>, from being taken for anything but text.</summary>
internal static class UserText
{
    /// <summary>Spells out what would steer a terminal, reorder a line or break XML, such as an escape character.</summary>
    public static string Printable(string text)
    {
        var safe = new StringBuilder(text.Length);
        for (var i = 0; i < text.Length; i++)
        {
            if (char.IsSurrogatePair(text, i))
            {
                safe.Append(text, i++, 2);
            }
            else if (char.IsControl(text[i]) || char.IsSurrogate(text[i]) || text[i] is (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069') or >= '\uFFFE')
            {
                safe.Append("\\u").Append(((int)text[i]).ToString("x4", CultureInfo.InvariantCulture));
            }
            else
            {
                safe.Append(text[i]);
            }
        }

        return safe.ToString();
    }

    /// <summary>Quotes as RFC 4180 does, and puts an apostrophe before what a spreadsheet would run as a formula.</summary>
    public static string ForCsv(string text)
    {
        var safe = Printable(text);

        // Readers drop one apostrophe before such a sign, so a name that has its own needs another.
        if (safe.AsSpan().TrimStart().TrimStart("' ") is ['=' or '+' or '-' or '@', ..] && !IsPlainNumber(safe))
        {
            safe = "'" + safe;
        }

        // A spreadsheet in a decimal-comma locale splits at semicolons, where a formula could then start.
        return safe.AsSpan().ContainsAny(",;\"") ? '"' + safe.Replace("\"", "\"\"", StringComparison.Ordinal) + '"' : safe;
    }

    /// <summary>One word of a POSIX shell command.</summary>
    public static string ForShell(string word) =>
        word.Length > 0 && word.All(letter => char.IsLetterOrDigit(letter) || "%+,-./:=@_".Contains(letter, StringComparison.Ordinal))
            ? word
            : "'" + word.Replace("'", "'\\''", StringComparison.Ordinal) + "'";

    /// <summary>The terminal columns that the text takes: two for an East Asian character, none for a combining mark.</summary>
    public static int Width(string text)
    {
        var width = 0;
        foreach (var rune in text.EnumerateRunes())
        {
            width += rune.Value switch
            {
                < 0x300 => 1,
                (>= 0x1100 and <= 0x115F) or (>= 0x2E80 and <= 0xA4CF) or (>= 0xAC00 and <= 0xD7A3) or (>= 0xF900 and <= 0xFAFF)
                    or (>= 0xFF00 and <= 0xFF60) or (>= 0x1F300 and <= 0x1FAFF) or (>= 0x20000 and <= 0x3FFFD) => 2,
                _ => Rune.GetUnicodeCategory(rune) is UnicodeCategory.NonSpacingMark or UnicodeCategory.Format ? 0 : 1,
            };
        }

        return width;
    }

    private static bool IsPlainNumber(string text) =>
        text[0] == '-' && decimal.TryParse(text.TrimEnd('%'), NumberStyles.Float, CultureInfo.InvariantCulture, out _);
}
