// Fills a worksheet one cell at a time, as workloads/cells.ts does through a binding.
// Usage: cells ROWS COLUMNS. It prints the milliseconds that the loop took.
using System.Diagnostics;
using System.Globalization;
using ClosedXML.Excel;

var rows = int.Parse(args[0], CultureInfo.InvariantCulture);
var columns = int.Parse(args[1], CultureInfo.InvariantCulture);
using var workbook = new XLWorkbook();
var sheet = workbook.Worksheets.Add("Numbers");

var start = Stopwatch.GetTimestamp();
for (var row = 1; row <= rows; row++)
{
    for (var column = 1; column <= columns; column++)
    {
        sheet.Cell(row, column).Value = (row * columns) + column;
    }
}

var elapsed = Stopwatch.GetElapsedTime(start);

for (var row = 1; row <= rows; row++)
{
    for (var column = 1; column <= columns; column++)
    {
        if (sheet.Cell(row, column).GetDouble() != (row * columns) + column)
        {
            throw new InvalidOperationException($"The cell at {row}, {column} holds the wrong number.");
        }
    }
}

Console.WriteLine(elapsed.TotalMilliseconds.ToString(CultureInfo.InvariantCulture));
