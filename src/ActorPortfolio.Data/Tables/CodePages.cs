using System.Text;
using ActorPortfolio.Data.Spellings;
using UtfUnknown;

namespace ActorPortfolio.Data.Tables;

/// <summary>Guesses the code page of text that is not valid UTF-8.</summary>
internal static class CodePages
{
    private const int Western = 1252;
    private const int Cyrillic = 1251;
    private const int Chinese = 54936;
    private const int Japanese = 932;
    private const int TraditionalChinese = 950;
    private const int Korean = 949;
    private const int JapaneseUnix = 51932;
    private const int MostSampled = 1 << 14;

    /// <summary>
    /// The code page in which the most headings are known words; else the East Asian one that the letters fit; else
    /// Windows' Cyrillic or western one. Text that is UTF-8 but for the odd byte stays so.
    /// </summary>
    public static Encoding Guess(InputFile file)
    {
        var sample = LinesBeyondAscii(file.Stream);
        int[] pages =
            [Western, 1250, Cyrillic, 1254, 850, 10000, Chinese, Japanese, TraditionalChinese, Korean, JapaneseUnix];
        var best = Encoding.UTF8;
        var mostKnown = KnownHeadings(best, sample);
        foreach (var page in pages)
        {
            if (KnownHeadings(Page(page), sample) is var known && known > mostKnown)
            {
                best = Page(page);
                mostKnown = known;
            }
        }

        var decoded = Encoding.UTF8.GetString(sample);
        var isNearlyUtf8 = decoded.Count(letter => !char.IsAscii(letter)) >= 2 * decoded.AsSpan().Count('\ufffd');
        if (isNearlyUtf8 && HasWesternLetters(decoded))
        {
            return Encoding.UTF8;
        }

        if (mostKnown > 0)
        {
            return best;
        }

        if (HasRunBeyondAscii(sample) && EastAsian(sample) is { } eastAsian)
        {
            return Page(eastAsian);
        }

        return isNearlyUtf8 ? Encoding.UTF8 : Page(LooksCyrillic(sample) ? Cyrillic : Western);
    }

    private static Encoding Page(int number) => CodePagesEncodingProvider.Instance.GetEncoding(number)!;

    // Prices are ASCII in every code page, and the first name that is not may come far into a long table.
    private static byte[] LinesBeyondAscii(Stream stream)
    {
        stream.Position = 0;
        using var reader = new StreamReader(stream, Encoding.Latin1, false, 1 << 16, leaveOpen: true);
        var lines = new StringBuilder();
        while (lines.Length < MostSampled && reader.ReadLine() is { } line)
        {
            if (!Ascii.IsValid(line))
            {
                lines.Append(line.AsSpan(0, Math.Min(line.Length, MostSampled))).Append('\n');
            }
        }

        return Encoding.Latin1.GetBytes(lines.ToString());
    }

    // A wrong code page can drop a heading's letters or make one of two, so only whole words count.
    private static int KnownHeadings(Encoding encoding, byte[] sample) =>
        encoding.GetString(sample, 0, Math.Min(sample.Length, 4096))
            .Split([',', ';', '\t', '|', '\n'])
            .Where(cell => cell.Any(letter => !char.IsAscii(letter) && char.IsLetter(letter)))
            .Count(cell => Vocabulary.RoleOf(cell) is not (Role.Unknown or Role.RowNumber)
                || (EastAsianWords.Translate(cell) is { Length: > 4 } english && Ascii.IsValid(english)));

    private static bool HasWesternLetters(string text) =>
        text.Count(letter => letter is >= '\u00c0' and <= '\u00ff') >= text.AsSpan().Count('\ufffd');

    // Two letters of two bytes each. A western word has no such run, though one accent and the next letter make a pair.
    private static bool HasRunBeyondAscii(byte[] sample) => Enumerable.Range(0, Math.Max(sample.Length - 3, 0))
        .Any(at => sample[at] >= 0x81 && sample[at + 2] >= 0x81 && sample[at + 1] >= 0x40 && sample[at + 3] >= 0x40);

    private static int? EastAsian(byte[] sample)
    {
        // The detector looks its encodings up by name.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        var detected = CharsetDetector.DetectFromBytes(sample).Detected;
        int? page = detected?.EncodingName switch
        {
            "gb18030" => Chinese,
            "shift-jis" => Japanese,
            "big5" => TraditionalChinese,
            "euc-kr" or "cp949" or "ks_c_5601-1987" => Korean,
            "euc-jp" => JapaneseUnix,
            _ => null,
        };
        if (page is not null && detected!.Confidence > 0.6)
        {
            return page;
        }

        // Big5's everyday letters start with bytes that are mostly signs in the western code pages.
        var mayBeBig5 = HasOnlyPairs(sample, firstLead: 0xa4, lastLead: 0xc6, firstTrail: 0x40)
            && sample.AsSpan().ContainsAnyInRange((byte)0xa4, (byte)0xbf);
        int? otherwise = mayBeBig5 ? TraditionalChinese : null;
        if (page is not null)
        {
            return otherwise;
        }

        // The detector needs several letters. Of fewer, it says enough that each is in its script's everyday range.
        if (HasOnlyPairs(sample, firstLead: 0x81, lastLead: 0x98, firstTrail: 0x40))
        {
            return Japanese;
        }

        // Russian capitals are in the same range as Chinese, so a detector that saw an alphabet is believed.
        var mayBeChinese = detected is null || (HasRunFrom(0xa1, sample) && !LooksCyrillic(sample));
        var isChinese = mayBeChinese && HasOnlyPairs(sample, firstLead: 0xb0, lastLead: 0xd7, firstTrail: 0xa1);
        return isChinese ? Chinese : otherwise;
    }

    private static bool HasOnlyPairs(byte[] sample, int firstLead, int lastLead, int firstTrail)
    {
        for (var at = 0; at < sample.Length - 1; at++)
        {
            if (sample[at] < 0x80)
            {
                continue;
            }

            if (sample[at] < firstLead || sample[at] > lastLead || sample[++at] < firstTrail)
            {
                return false;
            }
        }

        return true;
    }

    // Western words have an accent here and there; Russian ones have no ASCII letter at all.
    private static bool LooksCyrillic(byte[] sample) => HasRunFrom(0xc0, sample);

    private static bool HasRunFrom(byte least, byte[] sample) => Enumerable.Range(0, Math.Max(sample.Length - 3, 0))
        .Any(at => !sample.AsSpan(at, 4).ContainsAnyInRange((byte)0, (byte)(least - 1)));
}
