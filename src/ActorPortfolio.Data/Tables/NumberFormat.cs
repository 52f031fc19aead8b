using System.Text;
using ActorPortfolio.Data.Spellings;

namespace ActorPortfolio.Data.Tables;

/// <summary>What a workbook's number format says of its cell's unit.</summary>
/// <param name="IsPercent">Whether the cell shows 100 times its value.</param>
/// <param name="Currency">The currency that it shows, or "".</param>
internal sealed record NumberFormat(bool IsPercent, string Currency)
{
    /// <summary>A percent sign scales only outside quotes, escapes, padding and brackets; there it is text.</summary>
    public static NumberFormat Parse(string format)
    {
        var isPercent = false;
        var shown = new StringBuilder();
        for (var at = 0; at < format.Length; at++)
        {
            switch (format[at])
            {
                case '"' or '[':
                    var close = format.IndexOf(format[at] == '[' ? ']' : '"', at + 1);
                    var end = close < 0 ? format.Length : close;
                    var inner = format[(at + 1)..end];
                    shown.Append(format[at] == '"' ? inner : CurrencyInBrackets(inner));
                    at = end;
                    break;
                case '\\' when at + 1 < format.Length:
                    shown.Append(format[++at]);
                    break;
                case '_' or '*':
                    at++;
                    break;
                case '%':
                    isPercent = true;
                    break;
                default:
                    shown.Append(format[at] is '0' or '#' or '?' or ',' or '.' ? ';' : format[at]);
                    break;
            }
        }

        var currencies = shown.ToString().Split([';', ' ', '-', '(', ')']).Select(word => CurrencyText.Of(word));
        return new NumberFormat(isPercent, currencies.FirstOrDefault(Spellable) ?? "");
    }

    // [$€-407] shows a euro sign; [$-407] and [Red] show nothing.
    private static string CurrencyInBrackets(string inner) => inner is ['$', .. var rest] ? rest.Split('-')[0] : "";

    private static bool Spellable(string currency) => currency.Length == 1 || Words.IsCurrency(currency);
}
