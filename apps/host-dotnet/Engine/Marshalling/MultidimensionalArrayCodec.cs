using Outrigger.V1;

namespace Outrigger.Engine.Marshalling;

/// <summary>
/// The codec of arrays of several dimensions, which travel as nested arrays of rows.
/// </summary>
internal sealed class MultidimensionalArrayCodec(Type type, ICodecSource codecs) : Codec(type)
{
    private readonly Codec _rows = codecs.For(
        Enumerable
            .Range(0, type.GetArrayRank())
            .Aggregate(type.GetElementType()!, (inner, _) => inner.MakeArrayType())
    );

    public override string Expected =>
        $"arrays nested {Type.GetArrayRank()} deep, with rows of one length";

    protected override object? DecodeCore(Value value, DecodeContext decoding)
    {
        var position = decoding.WriteBacks?.Count ?? 0;
        var rows = (Array)_rows.Decode(value, decoding)!;
        var lengths = new int[Type.GetArrayRank()];
        var first = rows;
        for (var level = 0; level < lengths.Length && first is not null; level++)
        {
            lengths[level] = first.Length;
            first = first.Length > 0 ? first.GetValue(0) as Array : null;
        }

        if (!IsRectangular(rows, lengths))
        {
            return null;
        }

        var grid = Array.CreateInstanceFromArrayType(Type, lengths);
        Walk(rows, new int[lengths.Length], 0, (row, i, at) => grid.SetValue(row.GetValue(i), at));
        // After the call, the grid is copied back into the rows. This runs before the rows' own
        // write-backs, which then find what the library changed.
        decoding.WriteBack(
            _ =>
            {
                Walk(rows, new int[lengths.Length], 0, (row, i, at) =>
                    row.SetValue(grid.GetValue(at), i)
                );
                return null;
            },
            position
        );
        return grid;
    }

    protected override Value EncodeCore(object value, EncodeContext encoding)
    {
        var grid = (Array)value;
        var rows = EmptyRows(_rows.Type, grid, 0);
        // The elements come in the order of the walk, whatever the grid's lower bounds are.
        var elements = grid.GetEnumerator();
        Walk(rows, new int[grid.Rank], 0, (row, i, _) =>
            row.SetValue(elements.MoveNext() ? elements.Current : null, i)
        );
        return _rows.Encode(rows, encoding);
    }

    private static bool IsRectangular(Array? rows, ReadOnlySpan<int> lengths)
    {
        for (var i = 0; lengths.Length > 1 && i < rows?.Length; i++)
        {
            if (!IsRectangular((Array?)rows.GetValue(i), lengths[1..]))
            {
                return false;
            }
        }

        return rows?.Length == lengths[0];
    }

    private static Array EmptyRows(Type type, Array grid, int level)
    {
        var rows = Array.CreateInstanceFromArrayType(type, grid.GetLength(level));
        for (var i = 0; level + 1 < grid.Rank && i < rows.Length; i++)
        {
            rows.SetValue(EmptyRows(type.GetElementType()!, grid, level + 1), i);
        }

        return rows;
    }

    /// <summary>
    /// Visits each element of the rows, with its row, its index there and its position in the grid.
    /// </summary>
    private static void Walk(Array rows, int[] at, int level, Action<Array, int, int[]> visit)
    {
        for (var i = 0; i < rows.Length; i++)
        {
            at[level] = i;
            if (level + 1 < at.Length)
            {
                Walk((Array)rows.GetValue(i)!, at, level + 1, visit);
            }
            else
            {
                visit(rows, i, at);
            }
        }
    }
}
