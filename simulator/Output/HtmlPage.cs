using System.Net;
using RelayBc.Inputs;
using RelayBc.World.Charts;

namespace RelayBc.Simulator.Output;

/// <summary>
/// Writes a page that needs nothing else: no script, and its pictures inside it. Every string that it is given is
/// escaped, so a user's text stays text.
/// </summary>
internal sealed class HtmlPage(TextWriter writer)
{
    // A wide plot that is shrunk to fit a phone cannot be read, so each plot is drawn at two sizes.
    private const int WideWidth = 1000, WideHeight = 370;
    private const int NarrowWidth = 400, NarrowHeight = 360;

    private const string Style = """
        body { font: 16px/1.5 system-ui, sans-serif; color: #111; background: #fff; }
        body { max-width: 1000px; margin: 2em auto; padding: 0 1em; overflow-wrap: break-word; }
        h1 { font-size: 1.1em; color: #555; margin: 0; }
        .lead { font-size: 1.7em; font-weight: 600; line-height: 1.25; margin: .3em 0; max-width: none; }
        h2 { margin-top: 2em; border-bottom: 1px solid #888; }
        p, dl, figcaption { max-width: 46em; }
        pre { white-space: pre-wrap; overflow-wrap: anywhere; background: #f3f3f3; padding: .6em .8em; }
        code { display: inline-block; }
        div { overflow-x: auto; margin: 1em 0; }
        table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
        th, td { padding: .3em .8em; border-bottom: 1px solid #ccc; text-align: right; }
        th:first-child, td:first-child, .words th, .words td { text-align: left; }
        .words td:nth-child(2) { overflow-wrap: anywhere; }
        dl, figcaption { font-size: .9em; color: #333; }
        dt { font-weight: 600; }
        dd { margin: 0 0 .4em 1em; }
        figure { margin: 2em 0; }
        img { max-width: 100%; }
        summary { cursor: pointer; }
        @media (max-width: 600px) { table { font-size: .8em; } th, td { padding: .3em .35em; } }
        """;

    public void Begin(string title) => writer.WriteLine($"""
        <!DOCTYPE html>
        <html lang="en">
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <title>{Escape(title)}</title>
        <style>
        {Style}
        </style>
        {Element("h1", title)}
        """);

    public void End() => writer.WriteLine("</html>");

    public void Lead(string text) => writer.WriteLine($"""<p class="lead">{Escape(text)}</p>""");

    public void Heading(string text) => writer.WriteLine(Element("h2", text));

    public void Subheading(string text) => writer.WriteLine(Element("h3", text));

    public void Paragraph(string text) => writer.WriteLine(Element("p", text));

    /// <summary>Each word is kept whole, or a line would break between a flag's dashes and its name.</summary>
    public void Command(IEnumerable<string> words)
        => writer.WriteLine($"<pre>{string.Join(' ', words.Select(word => Element("code", word)))}</pre>");

    public void NumberTable(TextTable table) => Table("<table>", table);

    public void WordTable(TextTable table) => Table("""<table class="words">""", table);

    public void Definitions(IEnumerable<(string Term, string Meaning)> definitions)
    {
        var entries = definitions.Select(entry => Element("dt", entry.Term) + Element("dd", entry.Meaning));
        writer.WriteLine($"<dl>{string.Join('\n', entries)}</dl>");
    }

    /// <summary>A part that stays folded until the reader opens it.</summary>
    public void Folded(string summary, Action writeContent)
    {
        writer.WriteLine($"<details>{Element("summary", summary)}");
        writeContent();
        writer.WriteLine("</details>");
    }

    public void Figure(LineChart chart, string caption) => writer.WriteLine($"""
        <figure><picture>
        <source media="(max-width: 600px)" srcset="{DataUri(chart, NarrowWidth, NarrowHeight)}">
        <img alt="{Escape($"{chart.Title} against {chart.XLabel}")}" src="{DataUri(chart, WideWidth, WideHeight)}">
        </picture>{Element("figcaption", caption)}</figure>
        """);

    private void Table(string openingTag, TextTable table)
    {
        string rows = string.Concat(table.Rows.Select(row => Row("td", row)));
        writer.WriteLine($"<div>{openingTag}{Row("th", table.Headings)}{rows}</table></div>");
    }

    private static string DataUri(Chart chart, int width, int height)
        => $"data:image/png;base64,{Convert.ToBase64String(ChartImage.Png([chart], width, height))}";

    private static string Row(string tag, string[] cells)
        => $"<tr>{string.Concat(cells.Select(cell => Element(tag, cell)))}</tr>\n";

    private static string Element(string tag, string text) => $"<{tag}>{Escape(text)}</{tag}>";

    private static string Escape(string text) => WebUtility.HtmlEncode(PrintableWriter.OneLine(text));
}
