within Surge;
package Data "Hydrographs, surveys and other tables from CSV and xlsx files"
end Data;
