using System.IO.Compression;
using System.Security;
using static System.FormattableString;

namespace ActorPortfolio.Data.Tests;

/// <summary>Writes the least that makes a workbook.</summary>
internal static class Xlsx
{
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    public static byte[] Of(params (string Name, object[][] Rows)[] sheets) => OfXml([.. sheets.Select(sheet => (sheet.Name, string.Concat(
        sheet.Rows.Select((cells, row) => Invariant($"<row r=\"{row + 1}\">{string.Concat(cells.Select((cell, column) => Cell(cell, Invariant($"{(char)('A' + column)}{row + 1}"))))}</row>")))))]);

    public static byte[] OfXml((string Name, string Rows)[] sheets, int paddingMegabytes = 0)
    {
        var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            void Add(string name, string xml, int times = 1)
            {
                using var entry = new StreamWriter(archive.CreateEntry(name, CompressionLevel.Fastest).Open());
                Enumerable.Repeat(xml, times).ToList().ForEach(entry.Write);
            }

            var numbered = sheets.Select((sheet, index) => (sheet.Name, sheet.Rows, Id: index + 1)).ToList();
            Add("xl/workbook.xml", $"<workbook xmlns=\"{Main}\" xmlns:r=\"{Relations}\"><sheets>" +
                string.Concat(numbered.Select(sheet => Invariant($"<sheet name=\"{sheet.Name}\" sheetId=\"{sheet.Id}\" r:id=\"r{sheet.Id}\"/>"))) + "</sheets></workbook>");
            Add("xl/_rels/workbook.xml.rels", "<Relationships xmlns=\"http://schemas.openxmlformats.org/package/2006/relationships\">" +
                string.Concat(numbered.Select(sheet => Invariant($"<Relationship Id=\"r{sheet.Id}\" Type=\"{Relations}/worksheet\" Target=\"worksheets/sheet{sheet.Id}.xml\"/>"))) + "</Relationships>");
            Add("xl/styles.xml", $"<styleSheet xmlns=\"{Main}\"><cellXfs><xf numFmtId=\"0\"/><xf numFmtId=\"14\" applyNumberFormat=\"1\"/><xf numFmtId=\"10\" applyNumberFormat=\"1\"/></cellXfs></styleSheet>");
            numbered.ForEach(sheet => Add(Invariant($"xl/worksheets/sheet{sheet.Id}.xml"), $"<worksheet xmlns=\"{Main}\"><sheetData>{sheet.Rows}</sheetData></worksheet>"));
            Add("xl/padding.xml", new string(' ', 1_000_000), paddingMegabytes);
        }

        return bytes.ToArray();
    }

    private static string Cell(object value, string place) => value switch
    {
        string text => $"<c r=\"{place}\" t=\"inlineStr\"><is><t>{SecurityElement.Escape(text)}</t></is></c>",
        DateOnly date => Invariant($"<c r=\"{place}\" s=\"1\"><v>{date.ToDateTime(default).ToOADate()}</v></c>"),
        Percent percent => Invariant($"<c r=\"{place}\" s=\"2\"><v>{percent.Fraction}</v></c>"),
        _ => Invariant($"<c r=\"{place}\"><v>{value}</v></c>"),
    };

    public sealed record Percent(double Fraction);
}
