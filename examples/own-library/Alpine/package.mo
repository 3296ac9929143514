package Alpine "Our office's own friction law and components"
end Alpine;
