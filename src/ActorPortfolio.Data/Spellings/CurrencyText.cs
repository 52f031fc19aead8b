using System.Globalization;

namespace ActorPortfolio.Data.Spellings;

/// <summary>
/// Reads a currency from a cell, a heading or an amount. It comes back as its ISO code, as a sign that several
/// currencies share ($, ¥, kr), or as "" where there is none.
/// </summary>
internal static class CurrencyText
{
    /// <summary>Whether a heading is that of a column of currencies.</summary>
    public static bool IsHeading(string heading) =>
        Vocabulary.Key(heading) is "currency" or "ccy" or "curr" or "cur" or "curcd" or "curcdd" or "crncy"
            or "currencycode" or "pricecurrency" or "quotecurrency" or "tradingcurrency" or "localcurrency"
            or "currencyprimary" or "moneda" or "divisa" or "moeda" or "devise" or "wahrung" or "waehrung" or "valuta"
            or "waluta" or "валюта";

    /// <summary>For a cell that is known to name a currency, so that any three letters are a code.</summary>
    public static string OfLabel(string label)
    {
        var known = Of(label);
        var isCode = label.Length == 3 && label.All(char.IsAsciiLetter)
            && NumberText.Read(label, default, inPercent: false, out _) != NumberTraits.IsMissing;
        return known.Length == 0 && isCode ? label.ToUpperInvariant() : known;
    }

    /// <summary>For a word that may or may not be a currency.</summary>
    public static string Of(ReadOnlySpan<char> word)
    {
        word = word.Trim(" ()[].'\"=");
        return word switch
        {
            // Exchanges quote in hundredths, which differ from the whole unit by the case of one letter.
            "GBp" => "GBp",
            "ZAc" or "ZAC" => "ZAc",
            "USd" or "USX" => "USd",
            "ILA" or "ILa" => "ILA",
            _ => OfFolded(Words.Fold(word)),
        };
    }

    /// <summary>The currency written before or after a number's digits.</summary>
    public static string OfAmount(ReadOnlySpan<char> cell)
    {
        int first = 0, last = cell.Length - 1;
        while (first <= last && !char.IsAsciiDigit(cell[first]))
        {
            first++;
        }

        while (last > first && !char.IsAsciiDigit(cell[last]))
        {
            last--;
        }

        if (first > last || (first == 0 && last == cell.Length - 1))
        {
            return "";
        }

        var after = Of(cell[(last + 1)..].Trim().Trim("+-"));
        return after.Length > 0 ? after : Of(cell[..first].Trim().Trim("+-"));
    }

    /// <summary>The currency at the end of a heading: "Close (EUR)", "BTC-USD" or "Value in GBP".</summary>
    /// <param name="heading">An asset's name or a field.</param>
    /// <param name="isField">Whether a bare last word counts. In a fund's name it is not the price's currency.</param>
    public static string OfHeading(string heading, bool isField)
    {
        var joint = heading.Length - 1;
        var joints = isField ? "([-/_ " : "([-/_";
        while (joint > 0 && !joints.Contains(heading[joint], StringComparison.Ordinal))
        {
            joint--;
        }

        if (joint <= 0)
        {
            return "";
        }

        var word = heading.AsSpan(joint + 1).Trim(" )]");
        var isShortWord = word.Length < 3 && word.Length > 0 && char.IsAsciiLetter(word[^1]);
        var isAlsoTicker = word is "COP" or "PEN" or "ARS" or "RON" or "SAR" or "PHP";
        return isShortWord || (isAlsoTicker && !isField) ? "" : Of(word);
    }

    private static string OfFolded(string word) => word switch
    {
        "gbx" or "pence" => "GBp",
        "£" or "￡" => "GBP",
        "€" or "euro" or "euros" => "EUR",
        "$" or "dollars" or "dolares" => "$",
        "us$" or "u$s" or "美元" or "米ドル" => "USD",
        "c$" or "ca$" => "CAD",
        "a$" or "au$" => "AUD",
        "hk$" or "港元" or "港币" => "HKD",
        "r$" => "BRL",
        "mx$" or "mxp" => "MXN",
        "¥" or "￥" => "¥",
        "円" or "日元" => "JPY",
        "rmb" or "cnh" or "人民币" => "CNY",
        "₹" => "INR",
        "₩" => "KRW",
        "₽" or "руб" => "RUB",
        "₺" or "tl" => "TRY",
        "₪" => "ILS",
        "zl" => "PLN",
        "kc" => "CZK",
        "sfr" => "CHF",
        "kr" => "kr",
        [var sign] when char.GetUnicodeCategory(sign) == UnicodeCategory.CurrencySymbol => word,
        [_, _, _] and not "lei" when Words.IsCurrency(word) => word.ToUpperInvariant(),
        _ => "",
    };
}
