"""What a workbook shows that its values do not: error cells, number formats, merges, hidden and struck-through rows.

calamine reads the values. It gives an error cell as empty and 0.5% as 0.005, so each kind of file has a second pass.
"""
